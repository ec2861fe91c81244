import { expect, test } from 'vitest';
import { exponentOfLog } from '../../shared/files/report/growth.ts';
import { areaUnderCurve } from '../../shared/room/studies/kinds/roc.ts';
import { timesOf } from '../../shared/spread.ts';

test('a failed trial counts as longer than any other', () => {
  expect(timesOf([1, 2, 3, null, null])).toMatchObject({ median: 3, p95: null, mean: 2, max: 3 });
  expect(timesOf([1, 2, null, null]).median).toBe(2);
  expect(timesOf([1, 2, null, null, null]).median).toBeNull();
});

test('the interval of the median of 100 runs from the 41st to the 61st', () => {
  expect(timesOf(Array.from({ length: 100 }, (_, rank) => rank + 1)).median95).toEqual([41, 61]);
});

test('the exponent of log n is recovered, with the interval of a t test', () => {
  const exact = [16, 256, 4096].map((nodes) => [nodes, 5 * Math.log2(nodes) ** 2]);
  expect(exponentOfLog(exact).interval95).toEqual([expect.closeTo(2), expect.closeTo(2)]);
  expect(exponentOfLog([...exact.slice(1), [64, Number.NaN]])).toBeUndefined();
  // In logarithms to base 2, these are (1, 0), (2, 2) and (3, 2): a slope of 1, with an error of 1/√3.
  const { value, interval95 } = exponentOfLog([
    [4, 1],
    [16, 4],
    [256, 4],
  ]);
  expect([value, interval95[1]]).toEqual([
    expect.closeTo(1),
    expect.closeTo(1 + 12.706 / Math.sqrt(3)),
  ]);
});

test('the area under a ROC curve counts a tie as half', () => {
  expect([areaUnderCurve([2, 3], [0, 1]), areaUnderCurve([1, 3], [1, 2])]).toEqual([1, 0.625]);
});
