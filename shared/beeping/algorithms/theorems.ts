/**
 * What Afek et al. prove of the time until a node has decided, with high probability. `exponent` is
 * that of log n, with N close to n.
 */
export const THEOREMS: Record<string, { bound: string; exponent: number } | undefined> = {
  'known-size': { bound: 'O(log² N log n)', exponent: 3 },
  'collision-detect': { bound: 'O(log² n)', exponent: 2 },
  'wake-on-beep': { bound: 'O(log³ n)', exponent: 3 },
  'synchronous-clocks': { bound: 'O(log² n)', exponent: 2 },
};
