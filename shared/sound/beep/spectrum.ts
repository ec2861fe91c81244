import FFT from 'fft.js';
import { ClickBlanker, type WantedSound } from './click-blanker.ts';
import { selectRank } from './rank.ts';
import { tukey } from './taper.ts';

const BACKGROUND_SPAN_HZ = 800;
const BACKGROUND_POINTS = 64;
/** Low enough to fall between the tones of other lanes and of echoes. */
const BACKGROUND_RANK = Math.floor(0.3 * BACKGROUND_POINTS);

/** The power spectrum of windows of one length and shape. */
export class Spectrum {
  readonly #shape: Float64Array;
  readonly #input: Float64Array;
  readonly #output: Float64Array;
  readonly #powers: Float64Array;
  readonly #fft: FFT;
  readonly #blanker?: ClickBlanker;
  readonly #binsPerHz: number;
  /** The bins that make up a background, counted from its tone's. */
  readonly #aroundBins: Int32Array;
  readonly #around = new Float64Array(BACKGROUND_POINTS);

  /** With `wanted`, clicks that are shorter than that sound are turned down first. */
  constructor(length: number, taper: number, sampleRate: number, wanted?: WantedSound) {
    const size = 2 ** Math.ceil(Math.log2(length * 1.25));
    const shape = Float64Array.from({ length }, (_, i) => tukey((i + 0.5) / length, taper));
    const sum = shape.reduce((total, weight) => total + weight);
    this.#shape = shape.map((weight) => (weight * Math.SQRT2) / sum);
    this.#input = new Float64Array(size);
    this.#output = new Float64Array(2 * size);
    this.#powers = new Float64Array(size / 2 + 1);
    this.#fft = new FFT(size);
    this.#blanker = wanted && new ClickBlanker(wanted, sampleRate, length);
    this.#binsPerHz = size / sampleRate;
    this.#aroundBins = Int32Array.from(this.#around, (_, point) =>
      this.binOf((point / BACKGROUND_POINTS - 1 / 2) * BACKGROUND_SPAN_HZ),
    );
  }

  binOf(hz: number): number {
    return Math.round(hz * this.#binsPerHz) | 0;
  }

  /** Takes the window that these samples begin with. */
  transform(samples: Float32Array): void {
    const shape = this.#shape;
    const input = this.#input;
    input.set(samples.subarray(0, shape.length));
    this.#blanker?.apply(input, shape.length);
    for (let i = 0; i < shape.length; i++) input[i]! *= shape[i]!;
    this.#fft.realTransform(this.#output, input);
    this.#square();
  }

  /** Writes two powers at `at`: the most within `spread` bins of `bin`, and the background. */
  read(bin: number, spread: number, into: Float32Array, at: number): void {
    const powers = this.#powers;
    const around = this.#around;
    into[at] = 0;
    for (
      let near = Math.max(0, bin - spread);
      near <= bin + spread && near < powers.length;
      near++
    ) {
      into[at] = Math.max(into[at]!, powers[near]!);
    }
    around.fill(0);
    for (let point = 0; point < around.length; point++) {
      const near = bin + this.#aroundBins[point]!;
      if (near >= 0 && near < powers.length) around[point] = powers[near]!;
    }
    selectRank(around, BACKGROUND_RANK);
    into[at + 1] = around[BACKGROUND_RANK]!;
  }

  #square(): void {
    const output = this.#output;
    const powers = this.#powers;
    for (let bin = 0; bin < powers.length; bin++) {
      powers[bin] = output[2 * bin]! ** 2 + output[2 * bin + 1]! ** 2;
    }
  }
}
