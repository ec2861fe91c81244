import type { Clock } from '../../clock/clock.ts';
import type { Device } from '../devices/device.ts';

/** A lecture in a full hall makes a few thousand. */
const MOST_KEPT = 10_000;

export interface Decision {
  atMs: number;
  /** A step that was taken, or a status that a device has come to have. */
  what: string;
  devices: readonly Device[];
  why?: string;
}

/** What the room has decided about its devices, and why. It goes into the device report. */
export class DecisionLog {
  readonly decisions: Decision[] = [];
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(what: string, devices: readonly Device[], why?: string): void {
    const count = this.decisions.push({ atMs: this.#clock.nowMs(), what, devices, why });
    if (count > MOST_KEPT) this.decisions.shift();
  }
}
