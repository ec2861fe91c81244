import { mean, median, quantile } from '../statistics.ts';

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
