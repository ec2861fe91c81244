import { median } from '../statistics.ts';
import { clamp, MAX_ROUND_TRIP_MS } from './bounds.ts';
import type { DeviceCalibration } from './calibrate.ts';

/** The last few sightings outvote one that was a cough. */
const SIGHTINGS = 3;

/** A beep may seem this much earlier or later than its flight explains, from clock error and echo. */
const SLACK_MS = { early: 8, late: 14 };

export type Timing = Pick<DeviceCalibration, 'inputMs' | 'outputMs' | 'flightMs'>;

/**
 * Follows a device's latency through a run. Its own beeps give the round trip. Its neighbours'
 * beeps say where the window belongs, and so how the round trip splits into input and output.
 */
export class LatencyTracker {
  inputMs: number;
  roundTripMs: number;
  readonly #firstInputMs: number;
  readonly #flightMs: Timing['flightMs'];
  #roundTripsMs: number[];
  #arrivalsMs: number[];

  constructor(latency: Timing) {
    this.#flightMs = latency.flightMs;
    this.inputMs = this.#firstInputMs = latency.inputMs;
    this.roundTripMs = latency.inputMs + latency.outputMs;
    this.#roundTripsMs = new Array(SIGHTINGS).fill(this.roundTripMs);
    this.#arrivalsMs = new Array(SIGHTINGS).fill(this.inputMs + latency.flightMs.typical);
  }

  get outputMs(): number {
    return this.roundTripMs - this.inputMs;
  }

  /** `delayMs`: from the time the beep was scheduled for to its arrival at the input. */
  heardSelf(delayMs: number): void {
    this.#roundTripsMs = [...this.#roundTripsMs.slice(1), delayMs];
    this.roundTripMs = clamp(median(this.#roundTripsMs), 0, 2 * MAX_ROUND_TRIP_MS);
  }

  /** `delayMs`: from the start of the slot to the beep's arrival at the input. */
  heardNeighbour(delayMs: number): void {
    this.#arrivalsMs = [...this.#arrivalsMs.slice(1), delayMs];
    const arrivalMs = median(this.#arrivalsMs);
    if (this.#fitsWindow(arrivalMs)) return;
    this.inputMs = clamp(
      arrivalMs - this.#flightMs.typical,
      this.#firstInputMs - MAX_ROUND_TRIP_MS,
      this.#firstInputMs + MAX_ROUND_TRIP_MS,
    );
  }

  /** The last neighbour's beep was out of place, and the next will show whether that was chance. */
  get inDoubt(): boolean {
    return !this.#fitsWindow(this.#arrivalsMs.at(-1)!);
  }

  #fitsWindow(arrivalMs: number): boolean {
    const latenessMs = arrivalMs - this.inputMs;
    return latenessMs >= -SLACK_MS.early && latenessMs <= this.#flightMs.longest + SLACK_MS.late;
  }
}
