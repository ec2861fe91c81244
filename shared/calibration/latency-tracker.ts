import { median } from '../statistics.ts';
import { clamp, MAX_ROUND_TRIP_MS } from './bounds.ts';

/** The last few sightings outvote one that was a cough. */
const SIGHTINGS = 3;

/** Flight across a room makes a neighbour's beep this late, with nothing wrong. */
const USUAL_LATENESS_MS = { least: -8, most: 26 };

/** Where a beep that was out of that range is put back to. */
const CENTRED_LATENESS_MS = 6;

/**
 * Follows a device's latency through a run. Its own beeps give the round trip. Its neighbours'
 * beeps say where the window belongs, and so how the round trip splits into input and output.
 */
export class LatencyTracker {
  inputMs: number;
  roundTripMs: number;
  readonly #firstInputMs: number;
  #roundTripsMs: number[];
  #arrivalsMs: number[];

  constructor(latency: { inputMs: number; outputMs: number }) {
    this.inputMs = this.#firstInputMs = latency.inputMs;
    this.roundTripMs = latency.inputMs + latency.outputMs;
    this.#roundTripsMs = new Array(SIGHTINGS).fill(this.roundTripMs);
    this.#arrivalsMs = new Array(SIGHTINGS).fill(this.inputMs);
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
    const latenessMs = median(this.#arrivalsMs) - this.inputMs;
    if (latenessMs >= USUAL_LATENESS_MS.least && latenessMs <= USUAL_LATENESS_MS.most) return;
    this.inputMs = clamp(
      this.inputMs + latenessMs - CENTRED_LATENESS_MS,
      this.#firstInputMs - MAX_ROUND_TRIP_MS,
      this.#firstInputMs + MAX_ROUND_TRIP_MS,
    );
  }
}
