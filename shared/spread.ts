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

/** A spread that keeps its fields, each of them null, when there are no values. */
export type Figures = Record<keyof Spread, number | null>;

export function figuresOf(values: readonly (number | null)[]): Figures {
  return spreadOf(values) ?? { mean: null, median: null, p95: null, max: null };
}
