import { tenths } from '../../../numbers.ts';
import type { Flights } from '../../../sound/beep/settings.ts';
import { median, quantile } from '../../../statistics.ts';
import { flightMsOver } from './ranges.ts';

/** Leaves out the odd delay that was taken from an echo, or made up. */
const FURTHEST_SHARE = 0.9;

export function flightsOver(paths: readonly { distanceM: number }[]): Flights {
  const flightsMs = paths.map(({ distanceM }) => flightMsOver(distanceM));
  return {
    typical: tenths(median(flightsMs) || 0),
    longest: tenths(quantile(flightsMs, FURTHEST_SHARE) || 0),
  };
}
