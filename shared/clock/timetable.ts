import { lastIndexWhere, lastOf } from '../lists.ts';
import { later, type ServerTimeMs } from './time.ts';

/** A node commits to a slot no earlier than this before its start. It covers the slowest output. */
export const COMMIT_AHEAD_MS = 800;

/** Slots from `firstSlot` up to, but without, `endSlot`, back to back. */
interface Stretch {
  firstSlot: number;
  endSlot: number;
  startMs: ServerTimeMs;
  slotMs: number;
}

/** When each slot starts. A pause is a gap between stretches, so slot numbers never skip. */
export type Timetable = readonly Stretch[];

function stretchOf(timetable: Timetable, slot: number): Stretch | undefined {
  return timetable.find(({ firstSlot, endSlot }) => firstSlot <= slot && slot < endSlot);
}

/** Undefined if the run is paused or over before that slot. */
export function startOf(timetable: Timetable, slot: number): ServerTimeMs | undefined {
  const stretch = stretchOf(timetable, slot);
  return stretch && later(stretch.startMs, (slot - stretch.firstSlot) * stretch.slotMs);
}

export function endOfSlot(timetable: Timetable, slot: number): ServerTimeMs | undefined {
  const stretch = stretchOf(timetable, slot);
  return stretch && later(stretch.startMs, (slot + 1 - stretch.firstSlot) * stretch.slotMs);
}

/** All the time between the stretches, in which no slot is played. */
export function gapsMs(timetable: Timetable): number {
  let totalMs = 0;
  for (const { firstSlot, startMs } of timetable.slice(1)) {
    totalMs += startMs - endOfSlot(timetable, firstSlot - 1)!;
  }
  return totalMs;
}

/** Whether the timetable has this slot at this time, give or take a rounding. */
export function startsAt(timetable: Timetable, slot: number, timeMs = Number.NaN): boolean {
  return Math.abs((startOf(timetable, slot) ?? Infinity) - timeMs) < 1;
}

/** How many slots have started by then. */
export function slotsStartedBy(timetable: Timetable, timeMs: ServerTimeMs): number {
  const stretch = timetable[lastIndexWhere(timetable, ({ startMs }) => startMs <= timeMs)];
  if (!stretch) return timetable[0]?.firstSlot ?? 0;
  const started = Math.floor((timeMs - stretch.startMs) / stretch.slotMs) + 1;
  return Math.min(stretch.endSlot, stretch.firstSlot + started);
}

/** The first slot that has no time yet, and the moment from which it could have one. */
export function endOf(timetable: Timetable): { slot: number; timeMs: ServerTimeMs } {
  const last = lastOf(timetable);
  if (!last) return { slot: 0, timeMs: 0 as ServerTimeMs };
  return {
    slot: last.endSlot,
    timeMs: later(last.startMs, (last.endSlot - last.firstSlot) * last.slotMs),
  };
}

/** Takes back the slots that start after `timeMs`. */
export function cut(timetable: Timetable, timeMs: ServerTimeMs): Timetable {
  const endSlot = slotsStartedBy(timetable, timeMs);
  return timetable
    .filter(({ firstSlot }) => firstSlot < endSlot)
    .map((stretch) => ({ ...stretch, endSlot: Math.min(stretch.endSlot, endSlot) }));
}

/** Adds the slots up to `endSlot`, as soon after `fromMs` as the earlier ones allow. */
export function extend(
  timetable: Timetable,
  fromMs: ServerTimeMs,
  slotMs: number,
  endSlot: number,
): Timetable {
  const { slot: firstSlot, timeMs } = endOf(timetable);
  if (endSlot <= firstSlot) return timetable;
  return [
    ...timetable,
    { firstSlot, endSlot, slotMs, startMs: Math.max(fromMs, timeMs) as ServerTimeMs },
  ];
}
