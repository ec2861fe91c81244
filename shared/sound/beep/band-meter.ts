import type { AudioTimeS } from '../../clock/time.ts';
import type { WantedSound } from './click-blanker.ts';
import { Spectrum } from './spectrum.ts';

/** Back-to-back windows to measure. Plain data, so it can be posted to an AudioWorklet. */
export interface MeterRequest {
  fromS: AudioTimeS;
  windowS: number;
  taper: number;
  /** The frequencies to read in each window. */
  windowsHz: number[][];
  /** The first window gives the most power within this distance of each frequency. */
  firstSpreadHz?: number;
  /** If given, clicks that are shorter than this sound are turned down. */
  wanted?: WantedSound;
}

/**
 * Two powers for each requested frequency, in order: at it, and of the background around it.
 * A sine of amplitude a that fills the window reads a^2 / 2.
 */
export type BandEnergies = Float32Array;

/** Covers two windows of the longest lanes, with time to spare for a late request. */
const HISTORY_S = 4;

export function energyCount({ windowsHz }: MeterRequest): number {
  return 2 * windowsHz.reduce((count, frequencies) => count + frequencies.length, 0);
}

export function requestEndS({ fromS, windowS, windowsHz }: MeterRequest): AudioTimeS {
  return (fromS + windowS * windowsHz.length) as AudioTimeS;
}

/**
 * A request in whole frames and bins. V8 may box a fraction that is passed or returned, so whatever
 * the audio callback handles outside its inner loops is an integer.
 */
export interface Measurement {
  spectrum: Spectrum;
  windows: { fromFrame: number; bins: Int32Array; spreadBins: number }[];
}

/**
 * Keeps the last seconds of a microphone, and measures windows of them. Frame f is the sample at
 * audio time f / sampleRate. `write`, `copy` and `read` allocate nothing, and suit the audio callback.
 */
export class BandMeter {
  readonly #sampleRate: number;
  readonly #ring: Float32Array;
  /** By length and shape of window: a few for each profile. */
  readonly #spectra = new Map<string, Spectrum>();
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
    return this.#end > this.frameAt(timeS);
  }

  /** Fills `into` with raw samples. False if any of them is not held. */
  copy(fromFrame: number, into: Float32Array): boolean {
    if (!this.#holds(fromFrame, into.length)) return false;
    const ring = this.#ring;
    let at = this.#indexOf(fromFrame);
    for (let i = 0; i < into.length; i++) {
      into[i] = ring[at]!;
      if (++at === ring.length) at = 0;
    }
    return true;
  }

  /** Makes all that `read` will need for a request. */
  prepare(request: MeterRequest): Measurement {
    const { fromS, windowS, taper, windowsHz, firstSpreadHz = 0, wanted } = request;
    const key = JSON.stringify([windowS, taper, wanted]);
    const spectrum =
      this.#spectra.get(key) ??
      new Spectrum(Math.floor(windowS * this.#sampleRate), taper, this.#sampleRate, wanted);
    this.#spectra.set(key, spectrum);
    const windows = windowsHz.map((frequenciesHz, window) => ({
      fromFrame: this.frameAt(fromS + window * windowS),
      bins: Int32Array.from(frequenciesHz, (hz) => spectrum.binOf(hz)),
      spreadBins: window === 0 ? spectrum.binOf(firstSpreadHz) : 0,
    }));
    return { spectrum, windows };
  }

  /** Fills `into`, of `energyCount(request)` numbers. False if any window is not held. */
  read({ spectrum, windows }: Measurement, into: BandEnergies): boolean {
    let written = 0;
    for (let window = 0; window < windows.length; window++) {
      const { fromFrame, bins, spreadBins } = windows[window]!;
      if (!this.#holds(fromFrame, spectrum.windowFrames)) return false;
      spectrum.transform(this.#ring, this.#indexOf(fromFrame));
      for (let tone = 0; tone < bins.length; tone++, written += 2) {
        spectrum.read(bins[tone]!, spreadBins, into, written);
      }
    }
    return true;
  }

  /** Prepares and reads at once. */
  measure(request: MeterRequest, into: BandEnergies): boolean {
    return this.read(this.prepare(request), into);
  }

  frameAt(timeS: number): number {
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
