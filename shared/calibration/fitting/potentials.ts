import { mean, median } from '../../statistics.ts';
import type { Steps } from '../../steps.ts';

/** A measurement of this node's value minus that of `other`. */
interface Difference {
  other: number;
  by: number;
}

const MEDIAN_SWEEPS = 4;
const MEAN_SWEEPS = 8;

/**
 * Finds the values that fit measured differences, with a median of zero in each connected part.
 * Medians come first, so that a wrong measurement moves nothing that has two right ones. Then each
 * value becomes the mean of the measurements that agree with it to within `tolerance`.
 */
export function* solvePotentials(
  differences: readonly (readonly Difference[])[],
  tolerance: number,
): Steps<number[]> {
  const values = differences.map(() => Number.NaN);
  const votesFor = (node: number) => differences[node]!.map(({ other, by }) => values[other]! + by);

  for (const root of differences.keys()) {
    if (!Number.isNaN(values[root])) continue;
    values[root] = 0;
    const part = [root];
    for (const node of part) {
      for (const { other, by } of differences[node]!) {
        if (!Number.isNaN(values[other])) continue;
        values[other] = values[node]! - by;
        part.push(other);
      }
    }
    for (let sweep = 0; sweep < MEDIAN_SWEEPS; sweep++) {
      for (const node of part) values[node] = nearestMedian(votesFor(node), values[node]!);
      yield;
    }
    for (let sweep = 0; sweep < MEAN_SWEEPS; sweep++) {
      for (const node of part) {
        const near = votesFor(node).filter((vote) => Math.abs(vote - values[node]!) <= tolerance);
        if (near.length > 0) values[node] = mean(near);
      }
      yield;
    }
    const centre = median(part.map((node) => values[node]!));
    for (const node of part) values[node]! -= centre;
  }
  return values;
}

/** An even number of votes has a range of medians. Staying within it keeps ties from drifting. */
function nearestMedian(votes: number[], current: number): number {
  return median(votes.length % 2 === 0 ? [...votes, current] : votes);
}
