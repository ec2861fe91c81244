import type { Report } from '../../shared/protocol/report.ts';

const STEP_MS = 60;
/** More than latency has been seen to grow under load, and all that a lying node can add. */
const MOST_MS = 360;
/** One late beep is a hiccup. A second within this many slots means that latency has grown. */
const CLUSTER_SLOTS = 8;

/** How much longer slots must be than the roll call found, going by beeps that came too late. */
export class SlotStretch {
  extraMs = 0;
  #lastSkip = -Infinity;
  #countsFromSlot = 0;

  /** True if slots have to grow, which they will from `changeableSlot` on. */
  notice(reports: readonly Report[], changeableSlot: number): boolean {
    for (const { slot, action } of reports) {
      if (action !== 'skipped' || slot < this.#countsFromSlot) continue;
      const clustered = Math.abs(slot - this.#lastSkip) <= CLUSTER_SLOTS;
      this.#lastSkip = slot;
      if (!clustered || this.extraMs >= MOST_MS) continue;
      this.extraMs += STEP_MS;
      this.#countsFromSlot = changeableSlot;
      return true;
    }
    return false;
  }
}
