import { median } from '../../../statistics.ts';

/** A measurement of this node's value minus that of `other`. */
interface Difference {
  other: number;
  by: number;
}

/** For each node. */
type Differences = readonly (readonly Difference[])[];

const SWEEPS = 4;

/**
 * Finds the values that fit measured differences. It goes by medians, so that a wrong measurement moves
 * nothing that has two right ones. In each connected part, the median of the standards is zero, or
 * that of all if it has none.
 */
export function solvePotentials(
  differences: Differences,
  isStandard: (node: number) => boolean = () => false,
): number[] {
  const values = differences.map(() => Number.NaN);
  const votesFor = (node: number) => differences[node]!.map(({ other, by }) => values[other]! + by);

  for (const root of differences.keys()) {
    if (!Number.isNaN(values[root])) continue;
    const part = spreadFrom(root, differences, values);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const node of part) values[node] = nearestMedian(votesFor(node), values[node]!);
    }
    const standards = part.some(isStandard) ? part.filter(isStandard) : part;
    const centre = median(standards.map((node) => values[node]!));
    for (const node of part) values[node]! -= centre;
  }
  return values;
}

/**
 * Gives a first value to each node that is connected to `root`, and returns those nodes. The one with
 * the most votes is taken next. If a single measurement could decide, a wrong one would shift a whole
 * region, and no sweep would move that back.
 */
function spreadFrom(root: number, differences: Differences, values: number[]): number[] {
  const part: number[] = [];
  const waiting = new Map([[root, [0]]]);
  while (waiting.size > 0) {
    const [node, votes] = [...waiting].reduce((a, b) => (b[1].length > a[1].length ? b : a));
    waiting.delete(node);
    values[node] = nearestMedian(votes, votes[0]!);
    part.push(node);
    for (const { other, by } of differences[node]!) {
      if (!Number.isNaN(values[other])) continue;
      if (!waiting.has(other)) waiting.set(other, []);
      waiting.get(other)!.push(values[node] - by);
    }
  }
  return part;
}

/** An even number of votes has a range of medians. Staying within it keeps ties from drifting. */
function nearestMedian(votes: number[], current: number): number {
  return median(votes.length % 2 === 0 ? [...votes, current] : votes);
}
