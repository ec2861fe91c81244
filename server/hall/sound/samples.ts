import { binsOf, samplesOf, transformFor } from '../../../shared/sound/beep/fourier.ts';

/** Zero crossings of the sinc on either side. */
const SINC_REACH = 8;
/** Positions between two samples for which the kernel is worked out. */
const PHASES = 512;

const kernels = new Map<number, { taps: number; weights: Float32Array }>();

function kernelFor(cutoff: number) {
  const known = kernels.get(cutoff);
  if (known) return known;
  const taps = 2 * Math.ceil(SINC_REACH / cutoff);
  const weights = new Float32Array(taps * PHASES).map((_, at) => {
    const distance = (at % taps) - taps / 2 + 1 - (Math.floor(at / taps) + 0.5) / PHASES;
    const x = Math.PI * cutoff * distance;
    return cutoff * (Math.sin(x) / x) * Math.cos((Math.PI * distance) / taps) ** 2;
  });
  kernels.set(cutoff, { taps, weights });
  return { taps, weights };
}

/** Converts between rates with a windowed sinc. */
export function resample(samples: Float32Array, fromRate: number, toRate: number): Float32Array {
  if (fromRate === toRate) return samples;
  const { taps, weights } = kernelFor(Math.min(1, toRate / fromRate));
  const padded = new Float32Array(samples.length + taps + 1);
  padded.set(samples, taps / 2 - 1);
  const result = new Float32Array(Math.round((samples.length * toRate) / fromRate));
  for (let at = 0; at < result.length; at++) {
    const centre = (at * fromRate) / toRate;
    const first = centre | 0;
    const row = (((centre - first) * PHASES) | 0) * taps;
    // With two sums, the processor can work on both at once.
    let even = 0;
    let odd = 0;
    for (let tap = 0; tap < taps; tap += 2) {
      even += padded[first + tap]! * weights[row + tap]!;
      odd += padded[first + tap + 1]! * weights[row + tap + 1]!;
    }
    result[at] = even + odd;
  }
  return result;
}

/** An impulse response, which keeps its spectrum for each size of transform that it meets. */
export class Filter {
  readonly #taps: Float32Array;
  readonly #spectra = new Map<number, Float64Array>();

  constructor(taps: Float32Array) {
    this.#taps = taps;
  }

  apply(samples: Float32Array): Float32Array {
    const length = samples.length + this.#taps.length;
    const transform = transformFor(length);
    const filter = this.#spectra.get(transform.size) ?? binsOf(this.#taps, transform).slice();
    this.#spectra.set(transform.size, filter);
    const bins = binsOf(samples, transform);
    for (let at = 0; at <= transform.size; at += 2) {
      const re = bins[at]!;
      bins[at] = re * filter[at]! - bins[at + 1]! * filter[at + 1]!;
      bins[at + 1] = re * filter[at + 1]! + bins[at + 1]! * filter[at]!;
    }
    return samplesOf(bins, transform.size, length);
  }
}

/** Adds `source` to `target`, starting at `offset`, which may lie outside it. */
export function mixInto(
  target: Float32Array,
  source: Float32Array,
  offset: number,
  gain: number,
): void {
  const end = Math.min(target.length, offset + source.length);
  for (let at = Math.max(0, offset); at < end; at++) target[at]! += source[at - offset]! * gain;
}

export function withEnergy(samples: Float32Array, energy: number): Float32Array {
  const gain = Math.sqrt(energy / (samples.reduce((sum, sample) => sum + sample ** 2, 0) || 1));
  return samples.map((sample) => sample * gain);
}
