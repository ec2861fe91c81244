import type { Random } from '../../../shared/random.ts';
import { binsOf, transformFor } from '../../../shared/sound/beep/fourier.ts';
import { peakOf, type Waveform } from '../../../shared/sound/beep/waveform.ts';
import { pairIndex } from './pairs.ts';
import { resample, withEnergy } from './samples.ts';

export const AIR_RATE = 48_000;

export const MAX_ECHO_S = 1.2;
/** An echo ends where this share of its energy is left: 45 dB down. */
const LAST_SHARE = 3e-5;
/** The first reflection comes this long after the direct sound. */
const FIRST_REFLECTION = Math.round(0.003 * AIR_RATE);
/** A measured echo is played at these speeds, which moves its reflections as another seat would. */
const SPEEDS = [0.93, 0.98, 1.03, 1.08];
/** A hall's response changes completely within a few hertz, so this holds many unlike echoes. */
const MOST_SHIFT_HZ = 200;

/** One pair's echo. Its response at a bin is in `bins`, at that bin plus `shift`. */
interface PairEcho {
  bins: Float32Array;
  shift: number;
}

/**
 * An echo of unit energy for each pair of devices, the same in both directions. Each is one of a few
 * decays, shifted in frequency: it dies away as the room does, but has nulls of its own.
 */
export class Echoes {
  /** The length of the longest, in frames. Zero in a room with no echo. */
  readonly frames: number;
  readonly #decays: Float32Array[];
  readonly #draws: Float32Array;
  readonly #spectra = new Map<number, Float32Array[]>();

  constructor(room: { rt60S: number; impulseResponse?: Waveform }, count: number, random: Random) {
    const { rt60S, impulseResponse } = room;
    this.#decays = SPEEDS.map((speed) =>
      withEnergy(
        trimmed(impulseResponse ? measured(impulseResponse, speed) : synthetic(rt60S, random)),
        1,
      ),
    );
    this.frames = Math.max(...this.#decays.map(({ length }) => length));
    this.#draws = new Float32Array(pairIndex(0, count)).map(random);
  }

  between(a: number, b: number, size: number): PairEcho {
    const draw = this.#draws[pairIndex(a, b)]! * SPEEDS.length;
    const decay = Math.min(SPEEDS.length - 1, Math.floor(draw));
    const shift = Math.floor(((draw - decay) * MOST_SHIFT_HZ * size) / AIR_RATE);
    return { bins: this.#spectraOf(size)[decay]!, shift };
  }

  #spectraOf(size: number): Float32Array[] {
    if (!this.#spectra.has(size)) {
      const spectrumOf = (taps: Float32Array) => new Float32Array(binsOf(taps, transformFor(size)));
      this.#spectra.set(size, this.#decays.map(spectrumOf));
    }
    return this.#spectra.get(size)!;
  }
}

function synthetic(rt60S: number, random: Random): Float32Array {
  return new Float32Array(Math.ceil(Math.min(rt60S, MAX_ECHO_S) * AIR_RATE))
    .map((_, at) => (random() - 0.5) * 10 ** ((-3 * at) / (rt60S * AIR_RATE)))
    .fill(0, 0, FIRST_REFLECTION);
}

function measured({ samples, sampleRate }: Waveform, speed: number): Float32Array {
  const taps = resample(samples, sampleRate * speed, AIR_RATE);
  const peak = peakOf(taps);
  const direct = taps.findIndex((tap) => Math.abs(tap) >= peak / 2);
  return taps.slice(direct, direct + MAX_ECHO_S * AIR_RATE).fill(0, 0, FIRST_REFLECTION);
}

function trimmed(taps: Float32Array): Float32Array {
  let left = LAST_SHARE * taps.reduce((sum, tap) => sum + tap ** 2, 0);
  let end = taps.length;
  while (end > 0 && left >= taps[end - 1]! ** 2) left -= taps[--end]! ** 2;
  return taps.subarray(0, end);
}
