import { expect, test } from 'vitest';
import { checkDemo, describeFailure, playDemo } from './demo.ts';

/** In these, a short call changes the run just as it comes to rest. */
const LATE_CALLS = [200_518, 200_874];
const SEEDS = [...Array.from({ length: 50 }, (_, at) => at + 1), ...LATE_CALLS];

test.each(SEEDS)('demo %i passes every check', async (seed) => {
  const failure = await checkDemo(seed);
  expect(failure && describeFailure(failure)).toBeUndefined();
});

test('the same seed gives the same demo', async () => {
  const [first, second] = [await playDemo(7), await playDemo(7)].map(({ run }) =>
    // The header has the run's id, which no two runs share.
    run.records.slice(1),
  );
  expect(first.length).toBeGreaterThan(50);
  expect(second).toEqual(first);
});

test('a failure prints the command that repeats it', () => {
  expect(describeFailure({ seed: 12, check: 'nothing hangs', cause: 'It hangs.' })).toContain(
    'npm run demos -- --seed 12',
  );
});
