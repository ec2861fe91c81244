import { mean } from '../../statistics.ts';

export interface Exponent {
  value: number;
  interval95: [low: number, high: number];
}

/** Student's t for a two-sided 95%, by degrees of freedom from 1. A series gives the rest. */
const T_95 = [12.706, 4.303, 3.182, 2.776, 2.571];

/**
 * The e for which c (log n)^e fits these times best, by least squares on logarithms. Undefined with
 * fewer than three sizes, which leave nothing to judge the fit by.
 */
export function exponentOfLog(
  points: readonly (readonly [nodes: number, slots: number, ...unknown[]])[],
): Exponent | undefined {
  const known = points.filter(([nodes, slots]) => nodes >= 2 && slots > 0);
  if (new Set(known.map(([nodes]) => nodes)).size < 3) return undefined;
  const centred = (values: number[]) => values.map((value) => value - mean(values));
  const xs = centred(known.map(([nodes]) => Math.log(Math.log2(nodes))));
  const ys = centred(known.map(([, slots]) => Math.log(slots)));
  const spread = mean(xs.map((x) => x ** 2));
  const value = mean(xs.map((x, at) => x * ys[at]!)) / spread;
  const freedom = known.length - 2;
  const error = Math.sqrt(mean(xs.map((x, at) => (ys[at]! - value * x) ** 2)) / spread / freedom);
  const reach = error * (T_95[freedom - 1] ?? 1.96 + 2.4 / freedom + 3 / freedom ** 2);
  return { value, interval95: [value - reach, value + reach] };
}

export function describeExponent(exponent: Exponent | undefined): string {
  if (!exponent) return 'too few sizes';
  const [value, low, high] = [exponent.value, ...exponent.interval95].map((one) => one.toFixed(1));
  return `${value} (${low} to ${high})`;
}
