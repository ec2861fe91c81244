import { levelOf } from '../../sound/beep/decibels.ts';
import { binsOf, transformFor } from '../../sound/beep/fourier.ts';
import { tukey } from '../../sound/beep/taper.ts';

export const BAND_HZ = 250;
/** Up to 22 kHz. */
export const MOST_BANDS = 88;

/** The power in each band from 0 Hz up, in dBFS. Together the bands hold the mean square. */
export function bandLevelsDb(samples: Float32Array, sampleRate: number): number[] {
  const transform = transformFor(samples.length);
  const input = new Float64Array(samples.length);
  let windowEnergy = 0;
  for (let at = 0; at < samples.length; at++) {
    const weight = tukey((at + 0.5) / samples.length, 1);
    input[at] = samples[at]! * weight;
    windowEnergy += weight ** 2;
  }
  const bins = binsOf(input, transform);

  const firstBinOf = (band: number) => Math.ceil((band * BAND_HZ * transform.size) / sampleRate);
  const bands = Math.min(MOST_BANDS, Math.floor(sampleRate / 2 / BAND_HZ));
  return Array.from({ length: bands }, (_, band) => {
    const parts = bins.subarray(2 * firstBinOf(band), 2 * firstBinOf(band + 1));
    const energy = parts.reduce((sum, part) => sum + part ** 2, 0);
    return levelOf((2 * energy) / (transform.size * windowEnergy));
  });
}
