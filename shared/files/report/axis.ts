import { scaleLinear, scaleLog } from 'd3-scale';
import { lastOf } from '../../lists.ts';

export interface Axis {
  label: string;
  log?: boolean;
  /** A linear axis takes in zero, unless it is tight. */
  tight?: boolean;
}

export function fits({ log }: Axis, value = Number.NaN): value is number {
  return Number.isFinite(value) && (!log || value > 0);
}

/** Round ticks that enclose the values, and the pixel for a value. */
export function scale(
  { log, tight }: Axis,
  values: readonly number[],
  fromPx: number,
  toPx: number,
) {
  const spanned = values.length === 0 ? [log ? 1 : 0] : log || tight ? values : [0, ...values];
  const least = spanned.reduce((a, b) => Math.min(a, b));
  const most = spanned.reduce((a, b) => Math.max(a, b));
  const domain = [least, most > least ? most : log ? 10 * least : least + 1];
  const range = [fromPx, toPx];
  if (!log) {
    const place = scaleLinear(domain, range).nice(5);
    return { ticks: place.ticks(5), place: place.rangeRound(range) };
  }
  // Decades, with 2 and 5 between them where there are few.
  const round = scaleLog(domain, range)
    .nice()
    .ticks(18)
    .filter((tick) => (most / least < 1000 ? /^[125]e/ : /^1e/).test(tick.toExponential()));
  const ticks = round.filter(
    (_, at) => (round[at + 1] ?? Infinity) > least && (round[at - 1] ?? 0) < domain[1]!,
  );
  return { ticks, place: scaleLog([ticks[0]!, lastOf(ticks)!], range).rangeRound(range) };
}
