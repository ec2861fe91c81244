import { nearestTo } from '../../calibration/tuning/neighbours.ts';
import { buildGraph, type Graph } from '../../graph/graph.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { RoomNode } from '../nodes/room-node.ts';

/** The graph that a run's lanes carry, for the nodes that it has now, in the order of their entries. */
export type Overlay = (nodesInRun: readonly RoomNode[]) => Graph;

/** `near:K`. A latecomer adds links of its own, and changes none between the others. */
export function nearestOverlay(calibrator: Calibrator, count: number): Overlay {
  const choices = new Map<RoomNode, RoomNode[]>();
  return (nodesInRun) => {
    const known = nodesInRun.filter((node) => calibrator.knows(node));
    for (const [at, nearest] of nearestTo(calibrator.calibrationOf(known), count).entries()) {
      const node = known[at]!;
      if (!choices.has(node))
        choices.set(
          node,
          nearest.map((other) => known[other]!),
        );
    }
    const edges = nodesInRun.flatMap((node, seat) =>
      (choices.get(node) ?? []).map((other) => [seat, nodesInRun.indexOf(other)] as const),
    );
    return buildGraph(
      nodesInRun.map(({ name }) => name),
      edges.filter(([, other]) => other >= 0),
    );
  };
}
