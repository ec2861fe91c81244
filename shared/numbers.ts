export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** Measurements travel as JSON, where digits beyond their accuracy only take room. */
export function tenths(value: number): number {
  // Adding zero turns -0, which JSON cannot hold, into 0.
  return Math.round(value * 10) / 10 + 0;
}

export function hundredths(value: number): number {
  return Math.round(value * 100) / 100 + 0;
}

/** To three digits, with the sign: `12.5%`. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}
