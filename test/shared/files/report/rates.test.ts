import { expect, test } from 'vitest';
import { describeRate, rateOf } from '../../../../shared/files/report/rates.ts';

test.each([
  [0, 20, '0% (0 of 20; 95% interval 0% to 16.1%)'],
  [0, 3, '0% (0 of 3; 95% interval 0% to 56.1%)'],
  [20, 20, '100% (20 of 20; 95% interval 83.9% to 100%)'],
  [0, 0, 'not measured'],
])('%i of %i is described', (count, of, text) => {
  expect(describeRate(rateOf(count, of))).toBe(text);
});

test('an interval holds its rate, at both ends too', () => {
  for (let of = 1; of <= 100; of++) {
    expect([rateOf(0, of).interval95[0], rateOf(of, of).interval95[1]]).toEqual([0, 1]);
  }
});
