import { tenths } from '../../../numbers.ts';
import type { Flights } from '../../../sound/beep/settings.ts';
import { median, quantile } from '../../../statistics.ts';
import { flightMsOver } from './ranges.ts';

/** Leaves out the odd delay that was taken from an echo, or made up. */
const FURTHEST_SHARE = 0.9;

/** A seat in a corner is at most about this many times as far from the others as the typical seat. */
const CORNER_SEAT = 2;

export function flightsOver(paths: readonly { distanceM: number }[]): Flights {
  const flightsMs = paths.map(({ distanceM }) => flightMsOver(distanceM));
  return {
    typical: tenths(median(flightsMs) || 0),
    longest: tenths(quantile(flightsMs, FURTHEST_SHARE) || 0),
  };
}

/**
 * Clicks, or a clock that could not be fitted, make a device's flights seem long. It would then not
 * notice that beeps come ever later. So it gets the typical device's flights.
 */
export function plausibleFlights(all: readonly Flights[]): Flights[] {
  const measured = all.filter(({ longest }) => longest > 0);
  const usual = {
    typical: tenths(median(measured.map(({ typical }) => typical))),
    longest: tenths(median(measured.map(({ longest }) => longest))),
  };
  return all.map((own) => (own.longest > CORNER_SEAT * usual.longest ? { ...usual } : own));
}
