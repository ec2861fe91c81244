/** How far each node that can be reached is from the nearest of `sources`. The nearest come first. */
export function hopsFrom(
  sources: Iterable<number>,
  neighboursOf: (node: number) => Iterable<number>,
): Map<number, number> {
  const hops = new Map(Array.from(sources, (source) => [source, 0]));
  for (const [node, count] of hops) {
    for (const next of neighboursOf(node)) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}
