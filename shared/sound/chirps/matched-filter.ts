import { binsOf, scratchFor, transformFor } from '../beep/fourier.ts';
import type { Band } from '../beep/profile.ts';

/** A stretch of sound as interleaved complex bins, cut down to one band. */
export interface BandSpectrum {
  bins: Float64Array;
  binHz: number;
}

/** How well a probe fits a recording at each delay. A perfect copy peaks at its power gain. */
export interface Response {
  power: Float64Array;
  stepMs: number;
}

/** Spectra can be matched when they share `sampleRate`, the band and `spanS`, the padded length. */
export function bandSpectrum(
  samples: Float32Array | Float64Array,
  sampleRate: number,
  { lowHz, highHz }: Band,
  spanS: number,
): BandSpectrum {
  const transform = transformFor(spanS * sampleRate);
  const all = binsOf(samples.subarray(0, transform.size), transform);
  const binHz = sampleRate / transform.size;
  const first = 2 * Math.floor(lowHz / binHz);
  return { bins: all.slice(first, first + 2 * Math.ceil((highHz - lowHz) / binHz)), binHz };
}

/** Cross-correlates within the band alone, which gives the envelope and keeps the transform small. */
export function match(recording: BandSpectrum, probe: BandSpectrum): Response {
  const transform = transformFor(probe.bins.length);
  const { input: product, output: fit } = scratchFor(2 * transform.size);
  product.fill(0, probe.bins.length);
  let probeEnergy = 0;
  for (let at = 0; at < probe.bins.length; at += 2) {
    const re = probe.bins[at]!;
    const im = probe.bins[at + 1]!;
    product[at] = recording.bins[at]! * re + recording.bins[at + 1]! * im;
    product[at + 1] = recording.bins[at]! * im - recording.bins[at + 1]! * re;
    probeEnergy += re * re + im * im;
  }
  // The product is conjugated, so its forward transform has the same power as the slower inverse one.
  transform.transform(fit, product);
  const power = new Float64Array(transform.size);
  const scale = 1 / probeEnergy ** 2;
  for (let at = 0; at < power.length; at++) {
    power[at] = (fit[2 * at]! ** 2 + fit[2 * at + 1]! ** 2) * scale;
  }
  return { power, stepMs: 1000 / (probe.binHz * transform.size) };
}

/** The part of a response between two delays. */
export function between({ power, stepMs }: Response, fromMs: number, toMs: number): Float64Array {
  return power.subarray(Math.max(0, Math.round(fromMs / stepMs)), Math.round(toMs / stepMs));
}

export function strongest(response: Response, toMs: number): { delayMs: number; power: number } {
  const power = between(response, 0, toMs);
  let best = 0;
  for (let at = 1; at < power.length; at++) if (power[at]! > power[best]!) best = at;
  return { delayMs: best * response.stepMs, power: power[best]! };
}

export function total(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}

export function highest(values: Float64Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) if (values[at]! > most) most = values[at]!;
  return most;
}
