import type { Random } from '../../random.ts';
import { samplesOf, transformFor } from '../beep/fourier.ts';
import type { Band } from '../beep/profile.ts';
import { tukey } from '../beep/taper.ts';
import { peakOf } from '../beep/waveform.ts';

/** A longer chirp would stand further above the noise, and run into the next turn. */
export const LONGEST_CHIRP_MS = 60;
export const SHORTEST_CHIRP_MS = 40;

/**
 * Calls take these shapes in rotation. The filter for one smears the others, so a wall's echo could
 * pass for a call only four turns later, when it has faded.
 */
export const CHIRPS = [
  { rising: true, lengthMs: LONGEST_CHIRP_MS },
  { rising: false, lengthMs: SHORTEST_CHIRP_MS },
  { rising: true, lengthMs: SHORTEST_CHIRP_MS },
  { rising: false, lengthMs: LONGEST_CHIRP_MS },
] as const;

export function shapeOf(call: number): number {
  return call % CHIRPS.length;
}

/** The share of a probe that is spent fading in and out. */
const TAPER = { hiss: 0.4, chirp: 0.25 };

interface Probe {
  band: Band;
  sampleRate: number;
  peak: number;
}

/**
 * What a device plays to itself: noise, flat across the band. Two draws barely correlate, so a crowd
 * can play at once, and the detector, which looks for tones that stand out, does not take it for a beep.
 */
export function hiss({ band, sampleRate, peak }: Probe, lengthS: number, random: Random) {
  const transform = transformFor(lengthS * sampleRate);
  const bins = new Float64Array(2 * transform.size);
  const binHz = sampleRate / transform.size;
  for (let bin = Math.ceil(band.lowHz / binHz); bin * binHz < band.highHz; bin++) {
    const phase = 2 * Math.PI * random();
    bins[2 * bin] = Math.cos(phase);
    bins[2 * bin + 1] = Math.sin(phase);
  }
  const samples = samplesOf(bins, transform.size, Math.round(lengthS * sampleRate));
  return faded(samples, peak / peakOf(samples), TAPER.hiss);
}

/**
 * A call of the roll: one sweep across the whole band. It is so steep that the Doppler shift of a
 * moving hand reads as a few centimetres.
 */
export function chirp({ band, sampleRate, peak }: Probe, shape: number): Float32Array {
  const { rising, lengthMs } = CHIRPS[shape]!;
  const lengthS = lengthMs / 1000;
  const [fromHz, toHz] = rising ? [band.lowHz, band.highHz] : [band.highHz, band.lowHz];
  const hzPerS = (toHz - fromHz) / lengthS;
  const samples = new Float32Array(Math.round(lengthS * sampleRate)).map((_, at) => {
    const timeS = at / sampleRate;
    return Math.sin(2 * Math.PI * timeS * (fromHz + (hzPerS * timeS) / 2));
  });
  return faded(samples, peak, TAPER.chirp);
}

function faded(samples: Float32Array, gain: number, taper: number): Float32Array {
  return samples.map((sample, at) => sample * gain * tukey(at / (samples.length - 1), taper));
}
