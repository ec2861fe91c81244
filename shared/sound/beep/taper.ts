/** The Tukey window at a position from 0 to 1. `taper` is the share spent fading: 1 gives Hann. */
export function tukey(position: number, taper: number): number {
  const fromEdge = Math.min(position, 1 - position);
  return fromEdge >= taper / 2 ? 1 : Math.sin((Math.PI * fromEdge) / taper) ** 2;
}
