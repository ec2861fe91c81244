import { expect, test } from 'vitest';
import { cut, endOf, extend, slotsStartedBy, startOf } from '../../../shared/clock/timetable.ts';

const running = extend([], 1000, 100, 50);

test('slots follow each other up to the last', () => {
  expect([0, 3, 49, 50].map((slot) => startOf(running, slot))).toEqual([
    1000,
    1300,
    5900,
    undefined,
  ]);
  expect([999, 1000, 1250, 9999].map((timeMs) => slotsStartedBy(running, timeMs))).toEqual([
    0, 1, 3, 50,
  ]);
});

test('a pause leaves a gap in time and none in the slot numbers', () => {
  const paused = cut(running, 1250);
  expect(endOf(paused)).toEqual({ slot: 3, timeMs: 1300 });
  const slower = extend(paused, 4000, 500, 50);
  expect([2, 3, 4].map((slot) => startOf(slower, slot))).toEqual([1200, 4000, 4500]);
});

test('a new pace waits for the slot under way to end', () => {
  expect(startOf(extend(cut(running, 1250), 1250, 500, 50), 3)).toBe(1300);
});
