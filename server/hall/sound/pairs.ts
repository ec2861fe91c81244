/** Numbers the pairs of devices, whichever of the two comes first. A device pairs with itself too. */
export function pairIndex(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return (high * (high + 1)) / 2 + low;
}
