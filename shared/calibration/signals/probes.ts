import { samplesOf, transformFor } from '../../acoustics/fourier.ts';
import type { Band } from '../../acoustics/profile.ts';
import { tukey } from '../../acoustics/taper.ts';
import { peakOf } from '../../acoustics/waveform.ts';
import type { Random } from '../../random.ts';

/** The band is cut into this many strips, which the lanes of a roll call share out in rotation. */
export const STRIPS = 16;

export function stripsOf({ lowHz, highHz }: Band): Band[] {
  const stripHz = (highHz - lowHz) / STRIPS;
  return Array.from({ length: STRIPS }, (_, strip) => ({
    lowHz: lowHz + strip * stripHz,
    highHz: lowHz + (strip + 1) * stripHz,
  }));
}

/** The rest of each strip stays empty, so that a loud lane does not spill into a quiet one. */
const STRIP_FILL = 0.8;

export const SWEEP_S = 0.2;
export const HISS_S = 0.7;

/**
 * The self-test's probe: noise, flat across the band. Two draws barely correlate, so a crowd can
 * test at once, and the detector, which looks for tones that stand out, does not take it for a beep.
 */
export function hiss(band: Band, sampleRate: number, peak: number, random: Random): Float32Array {
  const transform = transformFor(HISS_S * sampleRate);
  const bins = new Float64Array(2 * transform.size);
  const binHz = sampleRate / transform.size;
  for (let bin = Math.ceil(band.lowHz / binHz); bin * binHz < band.highHz; bin++) {
    const phase = 2 * Math.PI * random();
    bins[2 * bin] = Math.cos(phase);
    bins[2 * bin + 1] = Math.sin(phase);
  }
  const samples = samplesOf(bins, transform.size, Math.round(HISS_S * sampleRate));
  return faded(samples, peak / peakOf(samples));
}

/**
 * The roll call's probe: one slow sweep in each strip of a lane. A lane's strips span the band, so
 * every lane meets the same speaker and the same room as a beep does.
 */
export function sweeps(
  band: Band,
  sampleRate: number,
  peak: number,
  lane: number,
  lanes: number,
): Float32Array {
  const stripHz = (band.highHz - band.lowHz) / STRIPS;
  const hzPerS = (stripHz * STRIP_FILL) / SWEEP_S;
  const samples = new Float32Array(Math.round(SWEEP_S * sampleRate));
  for (let strip = lane; strip < STRIPS; strip += lanes) {
    const fromHz = band.lowHz + stripHz * (strip + (1 - STRIP_FILL) / 2);
    for (let at = 0; at < samples.length; at++) {
      const timeS = at / sampleRate;
      samples[at]! += Math.sin(2 * Math.PI * timeS * (fromHz + (hzPerS * timeS) / 2));
    }
  }
  return faded(samples, (peak * lanes) / STRIPS);
}

/** Scales, and fades both ends over a fifth of the length. */
function faded(samples: Float32Array, gain: number): Float32Array {
  return samples.map((sample, at) => sample * gain * tukey(at / (samples.length - 1), 0.4));
}
