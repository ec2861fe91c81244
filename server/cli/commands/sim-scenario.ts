import { auto, suitedAlgorithm, suitedTop } from '../../../shared/beeping/algorithms/auto.ts';
import { graphForTrial } from '../../../shared/beeping/graph/generators.ts';
import { type Graph, numberedNames } from '../../../shared/beeping/graph/graph.ts';
import type { RunRules } from '../../../shared/beeping/model/rules.ts';
import { randomStream } from '../../../shared/random.ts';
import { chosenGraph } from '../../../shared/room/runs/chosen-graph.ts';
import { findScenario } from '../../../shared/room/runs/scenarios.ts';
import {
  inventSeats,
  nearestCountOf,
  nearestGraph,
  suggestedNearest,
} from '../../../shared/room/survey/links/neighbours.ts';
import { loadRoom } from '../../formats/settings/room-file.ts';
import { devicesOnTime } from '../../hall/trial.ts';

/** Of a scenario that is given neither a room nor a graph. */
const NODE_COUNT = 30;

interface Given {
  room?: string;
  graph?: string | Graph;
  seed: number;
}

/** The rules and the graph of a ready-made run, for `sim`. With no room, the seats are made up. */
export async function scenarioFor(name: string, { room, graph, seed }: Given) {
  const nodeCount =
    room !== undefined
      ? devicesOnTime((await loadRoom(room)).description).length
      : graph === undefined
        ? NODE_COUNT
        : graphForTrial(graph, seed).names.length;
  const nearest = suggestedNearest(nodeCount);
  const { graph: own, medium, ...rules } = findScenario(name).rules({ nodeCount, nearest });
  const isNear = nearestCountOf(own) !== undefined;
  if (room !== undefined) {
    const overlay =
      isNear || own === undefined ? (own as string) : chosenGraph(own, nodeCount, seed);
    return { rules, graph: graph ?? overlay };
  }

  const positions = inventSeats(nodeCount, randomStream(seed, 'seats'));
  const drawn = isNear
    ? nearestGraph(numberedNames(nodeCount), { positions }, nearest)
    : chosenGraph(own ?? 'clique', nodeCount, seed);
  return { rules: withoutRoom(rules, own !== undefined, nearest), graph: graph ?? drawn };
}

/** As a room of phones that all hear while they beep would decide `auto`. */
function withoutRoom(rules: RunRules, onGraph: boolean, nearest: number): RunRules {
  if (rules.algorithm !== auto.name) return rules;
  const { name, parameters } = suitedAlgorithm(rules, onGraph, true);
  return {
    ...rules,
    algorithm: name,
    set: 'top' in parameters ? { top: suitedTop(3 * nearest) } : undefined,
  };
}
