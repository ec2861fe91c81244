import { type Graph, type Link, linkedGraph, neighboursOf, numberedNames } from '../graph/graph.ts';

/** All that judging needs of a graph. */
export interface Neighbourhoods {
  size: number;
  of(node: number): Int32Array;
}

export function neighbourhoodsOf(graph: Graph): Neighbourhoods {
  return { size: graph.names.length, of: (node) => neighboursOf(graph, node) };
}

/** A clique takes linear space: with the nodes listed twice, a node's neighbours lie between its two places. */
export function linked(
  size: number,
  graph: { clique: boolean; links: readonly Link[] },
): Neighbourhoods {
  if (!graph.clique) return neighbourhoodsOf(linkedGraph(numberedNames(size), graph.links));
  const twice = Int32Array.from({ length: 2 * size }, (_, place) => place % size);
  return { size, of: (node) => twice.subarray(node + 1, node + size) };
}
