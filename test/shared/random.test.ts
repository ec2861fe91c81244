import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { randomStream } from '../../shared/random.ts';

test("a stream has the numbers of seedrandom's Alea, on which stored results rest", () => {
  const property = fc.property(fc.string({ unit: 'binary' }), (seed) => {
    const draws = (random) => Array.from({ length: 20 }, () => random());
    expect(draws(randomStream(seed, 'node'))).toEqual(draws(seedrandom.alea(`${seed}/node`)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
