import type { AudioTimeS } from '../../clock/time.ts';
import { InputError } from '../../input-error.ts';
import { BandMeter, energyCount, requestEndS } from './band-meter.ts';
import { type Detection, type Detector, detectorFor } from './detector.ts';
import type { SignalPlan } from './signal-plan.ts';

/** Well within what the meter holds beside a slot's windows. */
const STEP_S = 0.5;

export interface SlotGrid {
  sampleRate: number;
  slotMs: number;
  /** Where slot 0 starts in the recording. */
  offsetMs: number;
}

/** Listens to a recording slot by slot as it comes in, just as a node does to its microphone. */
export class SlotReader {
  readonly #grid: SlotGrid;
  readonly #meter: BandMeter;
  readonly #detectorAt: (slot: number) => Detector;
  #slot = 0;

  constructor(
    plan: SignalPlan,
    grid: SlotGrid,
    detectorAt = (slot: number) => detectorFor(plan, slot),
  ) {
    const { name, highHz } = plan.profile;
    if (grid.sampleRate < 2 * highHz) {
      throw new InputError(
        `A recording at ${grid.sampleRate} Hz cannot hold the profile "${name}", which reaches ${highHz} Hz. Record at ${2 * highHz} Hz or more.`,
      );
    }
    this.#detectorAt = detectorAt;
    this.#grid = grid;
    this.#meter = new BandMeter(grid.sampleRate);
    // The first slot is compared with the window before it, which may precede the recording.
    const silence = new Float32Array(grid.sampleRate);
    this.#meter.write(silence, -silence.length);
  }

  /** Takes the next samples, and gives what was heard in each slot whose sound they complete. */
  *read(samples: Float32Array): Generator<Detection> {
    const step = Math.floor(STEP_S * this.#grid.sampleRate);
    for (let at = 0; at < samples.length; at += step) {
      this.#meter.write(samples.subarray(at, at + step));
      for (let next = this.#measure(); next; next = this.#measure()) yield next;
    }
  }

  #measure(): Detection | undefined {
    const { offsetMs, slotMs, sampleRate } = this.#grid;
    const startS = ((offsetMs + this.#slot * slotMs) / 1000) as AudioTimeS;
    const detector = this.#detectorAt(this.#slot);
    const request = detector.request(startS);
    if (!this.#meter.reached(requestEndS(request) - 1 / sampleRate)) return undefined;
    const energies = new Float32Array(energyCount(request));
    // A slot from before the recording is silent.
    if (!this.#meter.measure(request, energies) && startS >= 0) return undefined;
    this.#slot++;
    const { heard, levelDb, noiseDb, scoreDb } = detector.detect(energies);
    return { heard, levelDb, noiseDb, scoreDb };
  }
}
