import { expect, test } from 'vitest';
import { energiesIn, frameCount } from '../../../../shared/sound/beep/band-meter.ts';

test.each([
  [48_000, 0.02],
  [48_000, 0.1],
  [44_100, 0.1],
  [44_100, 0.0853],
])('at %i Hz, windows of %f s read a tone only where it sounds', (sampleRate, windowS) => {
  const request = { fromS: 1.2345, windowS, taper: 1, windowsHz: [[3000], [3000]] };
  const samples = new Float32Array(frameCount(request, sampleRate))
    .map((_, at) => Math.sin((2 * Math.PI * 3000 * at) / sampleRate))
    .fill(0, 0, Math.ceil(windowS * sampleRate));
  const [before, , during] = energiesIn(samples, sampleRate, request);
  expect(before).toBe(0);
  expect(during).toBeCloseTo(0.5, 1);
});
