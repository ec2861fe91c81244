import { clamp } from './numbers.ts';
import { mean, median, quantile } from './statistics.ts';

export interface Spread {
  mean: number;
  median: number;
  p95: number;
  max: number;
}

/** Describes the values that are not null. Null if there are none. */
export function spreadOf(values: readonly (number | null)[]): Spread | null {
  const known = values.filter((value) => value !== null);
  if (known.length === 0) return null;
  return {
    mean: mean(known),
    median: median(known),
    p95: quantile(known, 0.95),
    max: quantile(known, 1),
  };
}

/**
 * The mean, median, p95 and maximum of some values. Each is null when there are none.
 * @example const { mean }: Figures = simulate({ algorithm: 'room', graph: 'ring:9' }).beepsPerNode;
 */
export type Figures = Record<keyof Spread, number | null>;

export function figuresOf(values: readonly (number | null)[]): Figures {
  return spreadOf(values) ?? { mean: null, median: null, p95: null, max: null };
}

/**
 * Times in which a failed trial counts as longer than any other. The median, p95 and the ends of the
 * median's interval are null where they fall on one. The mean and the maximum leave them out.
 * @example const { median95 }: Times = simulate({ algorithm: 'room', graph: 'ring:9', trials: 99 }).slots;
 */
export interface Times extends Figures {
  median95: [low: number | null, high: number | null];
}

/** Null stands for a failed trial. */
export function timesOf(values: readonly (number | null)[]): Times {
  const times = values.map((value) => value ?? Infinity);
  const at = (share: number) => {
    const time = quantile(times, clamp(share, Number.MIN_VALUE, 1));
    return Number.isFinite(time) ? time : null;
  };
  // The number of trials under the true median is binomial, with a deviation of √n / 2.
  const reach = 0.98 / Math.sqrt(times.length);
  const median95: Times['median95'] = [at(0.5 - reach), at(0.5 + reach + 1 / times.length)];
  return { ...figuresOf(values), median: at(0.5), p95: at(0.95), median95 };
}
