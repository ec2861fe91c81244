import { clamp, tenths } from '../../numbers.ts';
import { quantile } from '../../statistics.ts';
import { MAX_SCHEDULING_MS, MAX_TURN_AROUND_MS } from './bounds.ts';

/** A beep must be handed over this long before it starts: one audio buffer and its synthesis. */
export const HAND_OVER_MS = 15;

/** The fourth-longest of sixteen: one stall delays up to three slots, and should not count. */
const LAGS = { kept: 16, share: 13 / 16 };

/** Measures, slot by slot, how soon a device could answer what it hears. */
export class TurnAround {
  #lagsMs: number[] = new Array(LAGS.kept).fill(0);

  /** `lagMs`: from the end of a listening window to its bit being known. */
  answered(lagMs: number): void {
    this.#lagsMs = [...this.#lagsMs.slice(1), lagMs];
  }

  withRoundTrip(roundTripMs: number): number {
    const lagMs = quantile(this.#lagsMs, LAGS.share);
    const schedulingMs = Math.min(MAX_SCHEDULING_MS, lagMs + HAND_OVER_MS);
    return tenths(clamp(roundTripMs + schedulingMs, 0, MAX_TURN_AROUND_MS));
  }
}
