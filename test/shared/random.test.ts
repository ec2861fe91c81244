import { expect, test } from 'vitest';
import { randomStream } from '../../shared/random.ts';

test.each([
  [1, 'node', [0.434800777817145, 0.6296286901924759, 0.8517420894932002]],
  ['mönday', 'air', [0.9817510566208512, 0.7426107071805745, 0.6068646984640509]],
])('the seed %s gives %s the numbers on which stored results rest', (seed, purpose, numbers) => {
  const random = randomStream(seed, purpose);
  expect([random(), random(), random()]).toEqual(numbers);
});
