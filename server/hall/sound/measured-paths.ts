import { SOUND_M_PER_S } from '../../../shared/room/survey/fit/ranges.ts';
import { binsOf, transformFor } from '../../../shared/sound/beep/fourier.ts';
import { peakOf, type Waveform } from '../../../shared/sound/beep/waveform.ts';
import { AIR_RATE, MAX_ECHO_S } from './echoes.ts';
import { pairIndex } from './pairs.ts';
import { resample, withEnergy } from './samples.ts';

/** The whole way between two devices, in both directions. Its delay is the flight. */
export interface MeasuredPath {
  between: readonly [number, number];
  impulseResponse: Waveform;
}

/** The direct sound has been measured up to 16 dB under the strongest echo. */
const FIRST_ARRIVAL_SHARE = 0.1;

/** How far sound travels in the silence at the start of a response. */
export function flightM({ samples, sampleRate }: Waveform): number {
  const least = FIRST_ARRIVAL_SHARE * peakOf(samples);
  return (SOUND_M_PER_S * samples.findIndex((sample) => Math.abs(sample) >= least)) / sampleRate;
}

interface Response {
  taps: Float32Array;
  /** By the size of the transform. */
  spectra: Map<number, Float32Array>;
}

/** The pairs whose sound goes through a measured response. Each is scaled to unit energy. */
export class MeasuredPaths {
  /** The length of the longest, in frames. */
  readonly frames: number;
  readonly #responses = new Map<number, Response>();

  constructor(paths: readonly MeasuredPath[]) {
    for (const { between, impulseResponse } of paths) {
      const { samples, sampleRate } = impulseResponse;
      const taps = resample(samples.subarray(0, MAX_ECHO_S * sampleRate), sampleRate, AIR_RATE);
      this.#responses.set(pairIndex(...between), { taps: withEnergy(taps, 1), spectra: new Map() });
    }
    this.frames = Math.max(0, ...[...this.#responses.values()].map(({ taps }) => taps.length));
  }

  has(a: number, b: number): boolean {
    return this.#responses.has(pairIndex(a, b));
  }

  /** Undefined for a pair that has no measured path. */
  between(a: number, b: number, size: number): Float32Array | undefined {
    const response = this.#responses.get(pairIndex(a, b));
    if (response && !response.spectra.has(size)) {
      response.spectra.set(size, new Float32Array(binsOf(response.taps, transformFor(size))));
    }
    return response?.spectra.get(size);
  }
}
