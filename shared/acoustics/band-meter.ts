import FFT from 'fft.js';
import type { AudioTimeS } from '../clock/time.ts';
import { tukey } from './taper.ts';

/** Back-to-back windows to measure. Plain data, so it can be posted to an AudioWorklet. */
export interface MeterRequest {
  fromS: AudioTimeS;
  windowS: number;
  taper: number;
  /** The frequencies to read in each window. */
  windowsHz: number[][];
}

/**
 * Two powers for each requested frequency, in order: at it, and of the background around it.
 * A sine of amplitude a that fills the window reads a^2 / 2.
 */
export type BandEnergies = Float32Array;

/** Covers a 64-node overlay and a self-test, with time to spare for a late request. */
const HISTORY_S = 4;
const BACKGROUND_SPAN_HZ = 800;
const BACKGROUND_POINTS = 64;
/** Low enough to fall between the tones of other lanes and of echoes. */
const BACKGROUND_RANK = Math.floor(0.3 * BACKGROUND_POINTS);

export function energyCount({ windowsHz }: MeterRequest): number {
  return 2 * windowsHz.reduce((count, frequencies) => count + frequencies.length, 0);
}

export function requestEndS({ fromS, windowS, windowsHz }: MeterRequest): AudioTimeS {
  return (fromS + windowS * windowsHz.length) as AudioTimeS;
}

/** The power spectrum of windows of one length and shape. */
class Spectrum {
  readonly shape: Float64Array;
  readonly input: Float64Array;
  readonly #output: Float64Array;
  readonly #fft: FFT;
  readonly #binsPerHz: number;
  readonly #around = new Float64Array(BACKGROUND_POINTS);

  constructor(length: number, taper: number, sampleRate: number) {
    const size = 2 ** Math.ceil(Math.log2(length * 1.5));
    const shape = Float64Array.from({ length }, (_, i) => tukey((i + 0.5) / length, taper));
    const sum = shape.reduce((total, weight) => total + weight);
    this.shape = shape.map((weight) => (weight * Math.SQRT2) / sum);
    this.input = new Float64Array(size);
    this.#output = new Float64Array(2 * size);
    this.#fft = new FFT(size);
    this.#binsPerHz = size / sampleRate;
  }

  /** Transforms `input`, and writes each frequency's two powers from `at` on. */
  read(frequenciesHz: number[], into: BandEnergies, at: number): void {
    this.#fft.realTransform(this.#output, this.input);
    const step = (BACKGROUND_SPAN_HZ / BACKGROUND_POINTS) * this.#binsPerHz;
    for (let tone = 0; tone < frequenciesHz.length; tone++) {
      const bin = frequenciesHz[tone]! * this.#binsPerHz;
      for (let point = 0; point < BACKGROUND_POINTS; point++) {
        this.#around[point] = this.#power(Math.round(bin + (point - BACKGROUND_POINTS / 2) * step));
      }
      into[at + 2 * tone] = this.#power(Math.round(bin));
      into[at + 2 * tone + 1] = this.#around.sort()[BACKGROUND_RANK]!;
    }
  }

  #power(bin: number): number {
    if (bin < 0 || bin > this.input.length / 2) return 0;
    return this.#output[2 * bin]! ** 2 + this.#output[2 * bin + 1]! ** 2;
  }
}

/**
 * Keeps the last seconds of a microphone, and measures windows of them. Frame f is the sample at
 * audio time f / sampleRate. Only `prepare` makes arrays, so the rest suits the audio thread.
 */
export class BandMeter {
  readonly #sampleRate: number;
  readonly #ring: Float32Array;
  #spectrum: Spectrum | undefined;
  #windowS = 0;
  #taper = 0;
  /** The ring holds an unbroken run of frames, from #first up to #end. */
  #first = 0;
  #end = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#ring = new Float32Array(Math.ceil(HISTORY_S * sampleRate));
  }

  /** Adds samples that start at `frame`. After a gap, what came before it is forgotten. */
  write(samples: Float32Array, frame: number = this.#end): void {
    const ring = this.#ring;
    if (frame !== this.#end) this.#first = frame;
    let at = this.#indexOf(frame);
    for (let i = 0; i < samples.length; i++) {
      ring[at] = samples[i]!;
      if (++at === ring.length) at = 0;
    }
    this.#end = frame + samples.length;
    this.#first = Math.max(this.#first, this.#end - ring.length);
  }

  /** Whether input has been written up to this time. */
  reached(timeS: number): boolean {
    return this.#end > this.#frameAt(timeS);
  }

  /** Fills `into` with raw samples. False if any of them is not held. */
  copy(fromS: AudioTimeS, into: Float32Array): boolean {
    const from = this.#frameAt(fromS);
    if (!this.#holds(from, into.length)) return false;
    for (let i = 0; i < into.length; i++) into[i] = this.#ring[this.#indexOf(from + i)]!;
    return true;
  }

  /** Makes the tables for a request, if its windows differ from the last one's. */
  prepare({ windowS, taper }: MeterRequest): void {
    if (windowS === this.#windowS && taper === this.#taper) return;
    this.#spectrum = new Spectrum(Math.floor(windowS * this.#sampleRate), taper, this.#sampleRate);
    this.#windowS = windowS;
    this.#taper = taper;
  }

  /** Fills `into`, of `energyCount(request)` numbers. False if any window is not held. */
  measure(request: MeterRequest, into: BandEnergies): boolean {
    this.prepare(request);
    const spectrum = this.#spectrum!;
    const { shape, input } = spectrum;
    const ring = this.#ring;
    let written = 0;
    for (let window = 0; window < request.windowsHz.length; window++) {
      const from = this.#frameAt(request.fromS + window * request.windowS);
      if (!this.#holds(from, shape.length)) return false;
      let at = this.#indexOf(from);
      for (let i = 0; i < shape.length; i++) {
        input[i] = ring[at]! * shape[i]!;
        if (++at === ring.length) at = 0;
      }
      const frequenciesHz = request.windowsHz[window]!;
      spectrum.read(frequenciesHz, into, written);
      written += 2 * frequenciesHz.length;
    }
    return true;
  }

  #frameAt(timeS: number): number {
    return Math.round(timeS * this.#sampleRate);
  }

  #indexOf(frame: number): number {
    const { length } = this.#ring;
    return ((frame % length) + length) % length;
  }

  #holds(from: number, frames: number): boolean {
    return from >= this.#first && from + frames <= this.#end;
  }
}
