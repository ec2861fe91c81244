import { mean, median } from '../../../statistics.ts';

/** A measurement of this node's value minus that of `other`. */
interface Difference {
  other: number;
  by: number;
}

/** For each node. */
type Differences = readonly (readonly Difference[])[];

const MEDIAN_SWEEPS = 4;
const MEAN_SWEEPS = 8;

/**
 * Finds the values that fit measured differences, with a median of zero in each connected part.
 * Medians come first, so that a wrong measurement moves nothing that has two right ones. Then each
 * value becomes the mean of the measurements that agree with it to within `tolerance`.
 */
export function solvePotentials(differences: Differences, tolerance: number): number[] {
  const values = differences.map(() => Number.NaN);
  const votesFor = (node: number) => differences[node]!.map(({ other, by }) => values[other]! + by);

  for (const root of differences.keys()) {
    if (!Number.isNaN(values[root])) continue;
    const part = spreadFrom(root, differences, values);
    for (let sweep = 0; sweep < MEDIAN_SWEEPS; sweep++) {
      for (const node of part) values[node] = nearestMedian(votesFor(node), values[node]!);
    }
    for (let sweep = 0; sweep < MEAN_SWEEPS; sweep++) {
      for (const node of part) {
        const near = votesFor(node).filter((vote) => Math.abs(vote - values[node]!) <= tolerance);
        if (near.length > 0) values[node] = mean(near);
      }
    }
    const centre = median(part.map((node) => values[node]!));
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
