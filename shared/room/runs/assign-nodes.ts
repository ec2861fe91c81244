import type { Graph } from '../../beeping/graph/graph.ts';
import { lastEventSlot, planNodes, type RunSetting } from '../../beeping/model/planning.ts';
import { namesIn } from '../../beeping/model/schedule.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { Refusal } from '../../refusal.ts';
import { MAX_LANES } from '../../sound/beep/signal-plan.ts';
import type { RoomNode } from '../devices/device.ts';
import { hasOwnSize, isOnLanes } from '../intake/graph-choice.ts';
import { nearestCountOf } from '../survey/links/neighbours.ts';
import { chosenGraph } from './chosen-graph.ts';

const NOBODY = {
  acoustic:
    'No node is ready for an acoustic run. Have phones join, or choose the simulated medium.',
  simulated: 'The room is empty. Have phones join, add bots, or give a graph such as ring:12.',
};

/**
 * Who takes which place. Throws if the run's rules cannot be met with these nodes.
 * On the simulated medium, bots will fill the empty places. The graph of
 * `near:K` is left for later, since it follows from the seats.
 */
export function assignNodes(
  request: RunRequest,
  setting: RunSetting,
  nodes: readonly RoomNode[],
): { graph?: Graph; places: readonly (RoomNode | undefined)[]; lastEventSlot: number } {
  const { medium, graph: choice } = request;
  const near = nearestCountOf(choice) !== undefined;
  if (nodes.length === 0 && (medium === 'acoustic' || !hasOwnSize(choice))) {
    // A mistake in the rules would outlast the wait for nodes, so it is named first.
    planNodes({ ...setting, names: namesIn(setting.rules) });
    throw new Refusal(409, NOBODY[medium]);
  }
  // In a hall with more phones than lanes, a family takes the first to have joined. The rest watch.
  const most = isOnLanes(request, setting) ? Math.min(nodes.length, MAX_LANES) : nodes.length;
  const graph = choice === undefined || near ? undefined : chosenGraph(choice, most, setting.seed);
  const places = graph ? placeNodes(graph, nodes) : nodes.slice(0, most);
  if (graph && medium === 'acoustic' && places.length > most) {
    throw new Refusal(
      409,
      `The graph has ${places.length} nodes, but ${nodes.length} are ready and lanes hold at most ${MAX_LANES}. Choose a graph of ${most} or fewer.`,
    );
  }
  const names = places.map((node, index) => node?.name ?? graph!.names[index]!);
  return {
    graph,
    places,
    lastEventSlot: lastEventSlot({ ...setting, names, graphNames: graph?.names }),
  };
}

/** A node takes the graph's place of its own name, and the others fill up as they joined. Where places lack, bots stand back. */
function placeNodes(graph: Graph, nodes: readonly RoomNode[]): (RoomNode | undefined)[] {
  const places = new Set(graph.names);
  const bots = nodes.filter(({ name, device }) => device.bot && !places.has(name));
  const surplus = new Set(bots.reverse().slice(0, Math.max(0, nodes.length - places.size)));
  const unplaced = nodes.filter((node) => !places.has(node.name) && !surplus.has(node));
  const named = new Map(nodes.map((node) => [node.name, node]));
  return graph.names.map((name) => {
    const node = named.get(name) ?? unplaced.shift();
    named.delete(name);
    return node;
  });
}
