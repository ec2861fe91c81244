import { computed, signal } from '@preact/signals';
import { generateGraph } from '../../../shared/graph/generators.ts';
import { buildGraph, checkSize, edgesOf, type Graph } from '../../../shared/graph/graph.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { Inputs } from '../../../shared/model/inputs.ts';
import type { Identity } from '../../../shared/protocol/node-events.ts';
import { newIdentity } from '../../../shared/room/nodes/names.ts';
import { BUILT_IN, builtInNamed } from './built-in.ts';

/** More could not be drawn smoothly. */
export const GRAPH_LIMITS = { maxNodes: LIMITS.nodes, maxEdges: 20_000 };

export interface ListedGraph {
  names: string[];
  edges: [number, number][];
}

/** All that decides a run, and so all that a link holds. */
export interface Case {
  code: string;
  /** A generator, or one that was read or edited. */
  graph: string | ListedGraph;
  seed: string;
  miss: number;
  falseAlarm: number;
  /** By the names of the nodes. Any for a node that the graph lacks is not used. */
  input: Inputs;
}

export const current = signal<Case>({
  code: builtInNamed('levels')!.code,
  graph: 'grid:4x6',
  seed: '1',
  miss: 0,
  falseAlarm: 0,
  input: {},
});

/** Undefined once the code has been edited. */
export const chosenBuiltIn = computed(() =>
  BUILT_IN.find(({ code }) => code === current.value.code),
);

export function listed(graph: Graph): ListedGraph {
  return { names: [...graph.names], edges: edgesOf(graph).map(([a, b]) => [a, b]) };
}

export function sizeInWords({ names, edges }: ListedGraph): string {
  const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
  return `${counted(names.length, 'node')}, ${counted(edges.length, 'edge')}`;
}

/** Throws an InputError if the case names no graph. */
export function graphOf({ graph, seed }: Pick<Case, 'graph' | 'seed'>): ListedGraph {
  if (typeof graph === 'string') return listed(generateGraph(graph, seed, GRAPH_LIMITS));
  checkSize(graph.names.length, graph.edges.length, GRAPH_LIMITS);
  return listed(buildGraph(graph.names, graph.edges));
}

// Apart from the rest of the case, so that typing code does not draw the graph anew.
const graphChoice = computed(() => current.value.graph);
const seed = computed(() => current.value.seed);
export const graph = computed(() => graphOf({ graph: graphChoice.value, seed: seed.value }));

/** The names and emblems that the room will give the graph's nodes. */
export const identities = computed(() => {
  const bots: (Identity & { bot: true })[] = [];
  for (const name of graph.value.names) bots.push({ ...newIdentity(name, bots), bot: true });
  return bots;
});
