import { computed, signal } from '@preact/signals';
import { z } from 'zod';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { buildGraph, checkSize, edgesOf, type Graph } from '../../../shared/beeping/graph/graph.ts';
import { inputSchema } from '../../../shared/beeping/model/inputs.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { Identity } from '../../../shared/protocol/node-events.ts';
import { newIdentity } from '../../../shared/room/devices/names.ts';
import { BUILT_IN, builtInNamed } from './built-in.ts';

/** More could not be drawn smoothly. */
export const GRAPH_LIMITS = { maxNodes: LIMITS.nodes, maxEdges: 20_000 };

export const listedGraphSchema = z.object({
  names: z.array(z.string()).min(1),
  edges: z.array(z.tuple([z.int(), z.int()])),
});
export type ListedGraph = z.infer<typeof listedGraphSchema>;

const share = z.number().min(0).max(1);

/** All that decides a run, and so all that a link holds. */
export const caseSchema = z.object({
  code: z.string(),
  /** A generator, or one that was read or edited. */
  graph: z.union([z.string(), listedGraphSchema]),
  seed: z.string().min(1).max(100),
  miss: share,
  falseAlarm: share,
  /** By the names of the nodes. Any for a node that the graph lacks is not used. */
  input: z.record(z.string(), inputSchema).default({}),
  /** What the sender of a link did to the run, each before its slot. */
  upsets: z
    .array(
      z.object({ slot: z.int().min(0), action: z.enum(['crash', 'revive']), node: z.string() }),
    )
    .default([]),
});
export type Case = z.infer<typeof caseSchema>;

export const current = signal<Case>({
  code: builtInNamed('levels')!.code,
  graph: 'grid:4x6',
  seed: '1',
  miss: 0,
  falseAlarm: 0,
  input: {},
  upsets: [],
});

/** The case that the address holds. It is foreign if the page was opened with it. */
export const linked = signal<{ case: Case; isForeign: boolean }>();

/** Undefined once the code has been edited. */
export const chosenBuiltIn = computed(() =>
  BUILT_IN.find(({ code }) => code === current.value.code),
);

/** What of the case could not be had again from a menu or from the link. */
export function ownWork(): { code?: string; graph?: ListedGraph } {
  const { code, graph } = current.peek();
  const link = linked.peek();
  const isOwnCode = !chosenBuiltIn.peek() && !(link?.isForeign && link.case.code === code);
  return {
    code: isOwnCode ? code : undefined,
    graph: typeof graph === 'string' ? undefined : graph,
  };
}

/** The name that the code gives its algorithm. A problem of its own has one too, before that. */
export function nameIn(code: string): string {
  const definition = code.slice(Math.max(0, code.lastIndexOf('defineAlgorithm(')));
  return /\bname: *['"]([\w-]+)/.exec(definition)?.[1] ?? 'algorithm';
}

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
