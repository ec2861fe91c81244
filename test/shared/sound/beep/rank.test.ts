import fc from 'fast-check';
import { expect, test } from 'vitest';
import { selectRank } from '../../../../shared/sound/beep/rank.ts';

test('the selected value is the one that sorting puts at its rank, ties or not', () => {
  const lists = fc.array(fc.integer({ min: 0, max: 20 }), {
    minLength: 1,
    maxLength: 70,
    size: 'max',
  });
  const selectsAsSorting = fc.property(lists, fc.nat(), (list, draw) => {
    const rank = draw % list.length;
    const values = Float64Array.from(list);
    selectRank(values, rank);
    expect(values[rank]).toBe(Float64Array.from(list).sort()[rank]);
  });
  fc.assert(selectsAsSorting, { seed: 1, numRuns: 2000 });
});

test('selection ends when some values are not numbers', () => {
  const values = Float64Array.of(3, Number.NaN, 1, Number.NaN, 2);
  selectRank(values, 1);
  expect([...values.sort()]).toEqual([1, 2, 3, Number.NaN, Number.NaN]);
});
