import type { Band } from './profile.ts';
import { selectRank } from './rank.ts';

/** Most of a key's click lies within a few blocks of this length. */
const BLOCK_MS = 2;
/** Steady noise is hardly ever this far above its median, and nor is a beep or a chirp. */
const MOST_OVER_MEDIAN = 4;
/** A block is compared with those within this share of the wanted sound's length, which it then fills. */
const REACH = 0.4;

/** The sound that is listened for, and must pass unchanged. */
export interface WantedSound extends Band {
  lengthMs: number;
}

/**
 * Turns down each moment that is far louder in a band than the moments around it, as a radio's noise
 * blanker does. Typing and clapping have most of their power in such moments.
 */
export class ClickBlanker {
  readonly #blockFrames: number;
  /** Of a band-pass filter of the second order: its gain, and the feedback from its last two outputs. */
  readonly #filter: Float64Array;
  readonly #energies: Float64Array;
  readonly #gains: Float64Array;
  readonly #around: Float64Array;

  constructor({ lowHz, highHz, lengthMs }: WantedSound, sampleRate: number, mostFrames: number) {
    this.#blockFrames = Math.round((BLOCK_MS / 1000) * sampleRate);
    const width = Math.tan((Math.PI * (highHz - lowHz)) / sampleRate);
    const centre = Math.cos((Math.PI * (lowHz + highHz)) / sampleRate);
    this.#filter = Float64Array.of(width, 2 * centre, width - 1).map((one) => one / (1 + width));
    this.#energies = new Float64Array(Math.ceil(mostFrames / this.#blockFrames));
    this.#gains = new Float64Array(this.#energies.length);
    this.#around = new Float64Array(2 * Math.round((REACH * lengthMs) / BLOCK_MS) + 1);
  }

  /** Changes the first `frames` samples. What is left after the last whole block stays as it is. */
  apply(samples: Float64Array, frames: number): void {
    const blocks = Math.floor(frames / this.#blockFrames);
    this.#measure(samples, blocks);
    for (let block = 0; block < blocks; block++) this.#chooseGain(block, blocks);
    for (let block = 0; block < blocks; block++) this.#fade(samples, block, blocks);
  }

  /** Through the filter twice, so that the low tones of a voice count for nothing. */
  #measure(samples: Float64Array, blocks: number): void {
    const gain = this.#filter[0]!;
    const feedback1 = this.#filter[1]!;
    const feedback2 = this.#filter[2]!;
    let once1 = 0;
    let once2 = 0;
    let twice1 = 0;
    let twice2 = 0;
    for (let block = 0, at = 0; block < blocks; block++) {
      let energy = 0;
      for (const end = at + this.#blockFrames; at < end; at++) {
        const change = at < 2 ? 0 : samples[at]! - samples[at - 2]!;
        const once = gain * change + feedback1 * once1 + feedback2 * once2;
        const twice = gain * (once - once2) + feedback1 * twice1 + feedback2 * twice2;
        once2 = once1;
        once1 = once;
        twice2 = twice1;
        twice1 = twice;
        energy += twice * twice;
      }
      this.#energies[block] = energy;
    }
  }

  /** A block that is too loud is weighted by the inverse of its power, which is best for detection. */
  #chooseGain(block: number, blocks: number): void {
    const energies = this.#energies;
    const around = this.#around;
    const reach = around.length >> 1;
    const last = blocks - 1;
    for (let at = 0; at < around.length; at++) {
      // Beyond either end, the blocks are mirrored.
      const other = Math.abs(block + at - reach);
      around[at] = energies[Math.abs(last - Math.abs(last - other))]!;
    }
    selectRank(around, reach);
    const most = MOST_OVER_MEDIAN * around[reach]!;
    this.#gains[block] = energies[block]! > most ? most / energies[block]! : 1;
  }

  /** The gain moves evenly between the edges of a block, since a step would be a click itself. */
  #fade(samples: Float64Array, block: number, blocks: number): void {
    const gains = this.#gains;
    const frames = this.#blockFrames;
    const from = Math.min(gains[block]!, gains[Math.max(0, block - 1)]!);
    const to = Math.min(gains[block]!, gains[Math.min(blocks - 1, block + 1)]!);
    if (from === 1 && to === 1) return;
    for (let at = 0; at < frames; at++) {
      samples[block * frames + at]! *= from + ((to - from) * at) / frames;
    }
  }
}
