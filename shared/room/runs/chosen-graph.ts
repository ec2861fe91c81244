import { generateGraph, isGraphSpec } from '../../beeping/graph/generators.ts';
import { edgesOf, type Graph, graphOf, linksIn } from '../../beeping/graph/graph.ts';
import type { RunGraph } from '../../beeping/records/recording.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { InputError } from '../../input-error.ts';
import { LIMITS } from '../../limits.ts';

/** Given without a size, these take that of the room. */
export const ROOM_SIZED = ['ring', 'path', 'star', 'clique', 'tree', 'disk', 'grid'];

/** The graph that a request asks for. A bare family, such as `ring`, is sized to the room. */
export function chosenGraph(
  choice: NonNullable<RunRequest['graph']>,
  nodeCount: number,
  seed: string | number,
): Graph {
  if (typeof choice !== 'string') {
    const stray = choice.edges.find(([a, b]) => Math.max(a, b) >= choice.names.length);
    if (stray) {
      throw new InputError(`The edge [${stray}] ends at a node that "names" does not list.`);
    }
    return graphOf(choice.names, choice.edges);
  }
  const generate = (spec: string) => generateGraph(spec, seed, { maxNodes: LIMITS.nodes });
  // A radius at which a node has about four neighbours.
  if (choice === 'disk') {
    return generate(`disk:${nodeCount},${Math.min(1, 1.3 / Math.sqrt(nodeCount)).toFixed(3)}`);
  }
  if (choice === 'grid') {
    const side = Math.ceil(Math.sqrt(nodeCount));
    const square = generate(`grid:${side}x${side}`);
    const edges = edgesOf(square).filter(([a, b]) => a < nodeCount && b < nodeCount);
    return graphOf(square.names.slice(0, nodeCount), edges);
  }
  if (ROOM_SIZED.includes(choice)) return generate(`${choice}:${nodeCount}`);
  if (isGraphSpec(choice)) return generate(choice);
  throw new InputError(
    `"${choice}" is not a graph. Give a generator such as ring:12, or upload a file to POST /graphs and pass its answer.`,
  );
}

export function asRunGraph(graph: Graph | undefined): RunGraph {
  return { clique: !graph, links: graph ? linksIn(graph) : [] };
}
