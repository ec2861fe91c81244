import type { Calibration } from './calibrate.ts';

/** A map is poor if more than this share of the phones has no seat, or a doubtful one. */
const POOR_SHARE = 0.2;

/** What the host should know of a poor map, and try. Undefined if the map will do. */
export function mapWarning({ devices, positions }: Calibration): string | undefined {
  const unsure = devices.filter(({ doubtfulSeat }, at) => doubtfulSeat || !positions[at]).length;
  if (unsure < 2 || unsure <= POOR_SHARE * devices.length) return undefined;
  return `The map is poor: ${unsure} of ${devices.length} phones have no sure seat. Ask for quiet, have the phones held up, and call the roll again.`;
}
