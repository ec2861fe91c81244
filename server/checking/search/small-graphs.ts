export type Edge = readonly [number, number];

export interface SmallGraph {
  nodeCount: number;
  edges: readonly Edge[];
}

function permutationsOf(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((first) =>
    permutationsOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
  );
}

/** One graph of each shape, since nodes have no names to tell them apart. Those with fewer edges come first. */
function graphsOf(nodeCount: number): SmallGraph[] {
  const nodes = [...Array(nodeCount).keys()];
  const pairs = nodes.flatMap((b) => nodes.slice(0, b).map((a): Edge => [a, b]));
  const renumberings = permutationsOf(nodes);
  const keyOf = (edges: readonly Edge[]) =>
    edges
      .map((edge) => [...edge].sort().join())
      .sort()
      .join(' ');
  const seen = new Set<string>();
  const graphs: SmallGraph[] = [];
  for (let choice = 0; choice < 2 ** pairs.length; choice++) {
    const edges = pairs.filter((_, at) => (choice >> at) % 2 === 1);
    if (seen.has(keyOf(edges))) continue;
    for (const to of renumberings) seen.add(keyOf(edges.map(([a, b]) => [to[a]!, to[b]!])));
    graphs.push({ nodeCount, edges });
  }
  return graphs.sort((a, b) => a.edges.length - b.edges.length);
}

/** Every graph of up to so many nodes, connected or not. The smallest come first. */
export function graphsUpTo(nodeCount: number): SmallGraph[] {
  return Array.from({ length: nodeCount }, (_, at) => graphsOf(at + 1)).flat();
}
