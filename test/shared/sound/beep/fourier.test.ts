import { expect, test } from 'vitest';
import { randomStream } from '../../../../shared/random.ts';
import { binsOf, samplesOf, transformFor } from '../../../../shared/sound/beep/fourier.ts';

test.each([6, 16, 27, 64])('the bins of %i samples are those of the defining sum', (length) => {
  const samples = Float64Array.from({ length }, randomStream(length, 'samples'));
  const transform = transformFor(length);
  const { size } = transform;
  const bins = binsOf(samples, transform).slice();

  for (let bin = 0; bin <= size / 2; bin++) {
    const sumWith = (wave) =>
      samples.reduce((sum, sample, at) => sum + sample * wave((-2 * Math.PI * bin * at) / size), 0);
    expect(bins[2 * bin]).toBeCloseTo(sumWith(Math.cos), 10);
    expect(bins[2 * bin + 1]).toBeCloseTo(sumWith(Math.sin), 10);
  }
  expect(samplesOf(bins, size, length)).toEqual(new Float32Array(samples));
});
