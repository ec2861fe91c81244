import { lastIndexWhere, lastOf } from '../lists.ts';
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
  const ticks = log ? logTicks(least, most) : linearTicks(least, most);
  const warp = log ? Math.log10 : (value: number) => value;
  const [from, to] = [warp(ticks[0]!), warp(lastOf(ticks)!)];
  return {
    ticks,
    place: (value: number) =>
      Math.round(fromPx + ((warp(value) - from) / (to - from)) * (toPx - fromPx)),
  };
}

const rounded = (value: number) => Number(value.toPrecision(10));

function linearTicks(least: number, most: number): number[] {
  const rough = (most - least || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(rounded(most / step)) - first);
  return Array.from({ length: steps + 1 }, (_, index) => rounded((first + index) * step));
}

/** Decades, with 2 and 5 between them where there are few. */
function logTicks(least: number, most: number): number[] {
  const multiples = most / least < 1000 ? [1, 2, 5] : [1];
  const first = Math.floor(Math.log10(least));
  const all = Array.from({ length: Math.ceil(Math.log10(most)) - first + 2 }, (_, decade) =>
    multiples.map((multiple) => rounded(multiple * 10 ** (first + decade))),
  ).flat();
  const from = Math.max(
    0,
    lastIndexWhere(all, (tick) => tick <= least),
  );
  return all.slice(from, all.findIndex((tick, at) => at > from && tick >= most) + 1);
}
