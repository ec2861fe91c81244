import { InputError } from '../../input-error.ts';

/**
 * A simple undirected graph in compressed rows: the neighbours of node `i` stand in `neighbours`
 * from `offsets[i]` up to `offsets[i + 1]`, in rising order.
 * @example const pair: Graph = buildGraph(['a', 'b'], [[0, 1]]);
 */
export interface Graph {
  names: readonly string[];
  offsets: Int32Array;
  neighbours: Int32Array;
  /** Of a generated disk graph, whose points follow from its seed. */
  radius?: number;
}

export interface GraphLimits {
  maxNodes: number;
  maxEdges: number;
}

export const GRAPH_LIMITS: GraphLimits = { maxNodes: 2_000_000, maxEdges: 20_000_000 };

export class TooLarge extends InputError {
  constructor(limit: number, things: string) {
    super(
      `The graph is over the limit of ${limit.toLocaleString('en')} ${things}. Use a smaller one.`,
    );
  }
}

export function checkSize(nodes: number, edges: number, limits: Partial<GraphLimits> = {}): void {
  const { maxNodes = GRAPH_LIMITS.maxNodes, maxEdges = GRAPH_LIMITS.maxEdges } = limits;
  if (nodes > maxNodes) throw new TooLarge(maxNodes, 'nodes');
  if (edges > maxEdges) throw new TooLarge(maxEdges, 'edges');
}

/**
 * Drops self edges, and folds repeated and reversed edges into one.
 * @example const path = buildGraph(['a', 'b', 'c'], [[0, 1], [1, 2]]);
 */
export function buildGraph(
  names: readonly string[],
  edges: Iterable<readonly [number, number]>,
): Graph {
  requireDistinct(names);
  return graphOf(names, edges);
}

export function requireDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice === undefined) return;
  throw new InputError(
    `Two nodes have the same name, "${twice}". Results name nodes, so give each its own.`,
  );
}

/** `buildGraph`, for names that are known to differ or that do not matter. */
export function graphOf(
  names: readonly string[],
  edges: Iterable<readonly [number, number]>,
): Graph {
  const isNode = (end: number) => Number.isInteger(end) && end >= 0 && end < names.length;
  const ends = new EdgeEnds();
  for (const [a, b] of edges) {
    if (!isNode(a) || !isNode(b)) {
      throw new InputError(
        `The edge ${a}-${b} must join two places in the list of names, from 0 to ${names.length - 1}.`,
      );
    }
    if (a !== b) ends.add(a, b);
  }
  return ends.toGraph(names);
}

/** Gathers edges in eight bytes each. */
export class EdgeEnds {
  count = 0;
  #ends = new Int32Array(16);

  add(a: number, b: number): void {
    const at = 2 * this.count++;
    if (at === this.#ends.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.#ends);
      this.#ends = larger;
    }
    this.#ends[at] = a;
    this.#ends[at + 1] = b;
  }

  toGraph(names: readonly string[]): Graph {
    const [ends, length] = [this.#ends, 2 * this.count];
    const offsets = new Int32Array(names.length + 1);
    for (let end = 0; end < length; end++) offsets[ends[end]!]!++;
    for (let node = 1; node < offsets.length; node++) offsets[node]! += offsets[node - 1]!;

    // Each row fills from its end, which leaves its offset at its start.
    const neighbours = new Int32Array(length);
    for (let end = 0; end < length; end++) neighbours[--offsets[ends[end]!]!] = ends[end ^ 1]!;
    return withoutRepeats({ names, offsets, neighbours });
  }
}

/** An edge between two indices. By sound in open air, it says how well it was heard. */
export interface Link {
  a: number;
  b: number;
  levelDb?: number;
  marginal?: boolean;
  oneWay?: boolean;
}

export function linksIn(graph: Graph): Link[] {
  return edgesOf(graph).map(([a, b]) => ({ a, b }));
}

export function linkedGraph(names: readonly string[], links: readonly Link[]): Graph {
  return graphOf(
    names,
    links.map(({ a, b }) => [a, b] as const),
  );
}

/** The names of generated nodes: `0` to `count - 1`. */
export function numberedNames(count: number): string[] {
  return Array.from({ length: count }, (_, node) => String(node));
}

function withoutRepeats(graph: Graph): Graph {
  const { names, offsets, neighbours } = graph;
  let kept = 0;
  for (let node = 0; node < names.length; node++) {
    const row = neighboursOf(graph, node).sort();
    offsets[node] = kept;
    let previous = -1;
    for (const neighbour of row) {
      if (neighbour !== previous) neighbours[kept++] = neighbour;
      previous = neighbour;
    }
  }
  offsets[names.length] = kept;
  return { names, offsets, neighbours: neighbours.subarray(0, kept) };
}

export function neighboursOf(graph: Graph, node: number): Int32Array {
  return graph.neighbours.subarray(graph.offsets[node], graph.offsets[node + 1]);
}

/** Each edge once, its lower end first. */
export function edgesOf(graph: Graph): [number, number][] {
  const edges: [number, number][] = [];
  for (let node = 0; node < graph.names.length; node++) {
    for (const neighbour of neighboursOf(graph, node)) {
      if (node < neighbour) edges.push([node, neighbour]);
    }
  }
  return edges;
}
