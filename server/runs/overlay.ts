import { nearestTo } from '../../shared/calibration/neighbours.ts';
import { buildGraph, type Graph } from '../../shared/graph/graph.ts';
import type { RoomNode } from '../room/room-node.ts';
import type { Survey } from '../room/survey.ts';

/** The graph that a run's lanes carry, for the nodes that it has now, in the order of their seats. */
export type Overlay = (seated: readonly RoomNode[]) => Graph;

/** `near:K`. A latecomer adds links of its own, and changes none between the others. */
export function nearestOverlay(survey: Survey, count: number): Overlay {
  const choices = new Map<RoomNode, RoomNode[]>();
  return (seated) => {
    const known = seated.filter((node) => survey.knows(node));
    for (const [at, nearest] of nearestTo(survey.calibrationOf(known), count).entries()) {
      const node = known[at]!;
      if (!choices.has(node))
        choices.set(
          node,
          nearest.map((other) => known[other]!),
        );
    }
    const edges = seated.flatMap((node, seat) =>
      (choices.get(node) ?? []).map((other) => [seat, seated.indexOf(other)] as const),
    );
    return buildGraph(
      seated.map(({ name }) => name),
      edges.filter(([, other]) => other >= 0),
    );
  };
}
