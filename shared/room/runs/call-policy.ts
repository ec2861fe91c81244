import type { RecordOf } from '../../beeping/records/recording.ts';
import type { Clock } from '../../clock/clock.ts';
import type { Device } from '../devices/device.ts';

/** The audience sees a stable run for so many slots, before it is called or held for anybody. */
const STABLE_SLOTS = { forCall: 2, forHold: 8 };
/** A first election that takes more slots than this may never end. */
const LONGEST_ELECTION_SLOTS = 40;
/** After a hold, the run gets at least this long before the next. */
const UNDISTURBED_MS = 30_000;
/** After so many calls, a latecomer is no longer said to be on its way in. */
const MOST_TRIES = 2;
/** A phone is called again this much later. In case calls do not help, each wait is twice the last. */
const CALL_AGAIN_MS = 8000;

/** A device's short calls since it last entered. */
interface History {
  calls: number;
  lastMs: number;
}

/**
 * Decides when a run by sound may be disturbed: by a short call, by new links, or by a hold, which
 * keeps the whole hall waiting.
 */
export class CallPolicy {
  readonly #clock: Clock;
  readonly #histories = new WeakMap<Device, History>();
  #slot = 0;
  #stableSlots = 0;
  #hasBeenStable = false;
  #heldAtMs = -Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  noteSlot({ slot, verdict: { stableAtSlot } }: RecordOf<'slot'>): void {
    this.#slot = slot;
    this.#stableSlots = stableAtSlot === null ? 0 : slot - stableAtSlot + 1;
    this.#hasBeenStable ||= this.#stableSlots >= STABLE_SLOTS.forCall;
  }

  /** A call leaves the run playing, so only the first election is kept free of them. */
  get allowsCall(): boolean {
    return this.#hasBeenStable;
  }

  /** A new link may join two members, who then compete again. In a large hall that would go on and on. */
  get isInFirstElection(): boolean {
    return !this.#hasBeenStable && this.#slot < LONGEST_ELECTION_SLOTS;
  }

  get allowsHold(): boolean {
    const undisturbedMs = this.#clock.nowMs() - this.#heldAtMs;
    return this.#stableSlots >= STABLE_SLOTS.forHold && undisturbedMs >= UNDISTURBED_MS;
  }

  hasTriesLeft(device: Device): boolean {
    return this.#historyOf(device).calls < MOST_TRIES;
  }

  hasBeenTried(device: Device): boolean {
    return this.#historyOf(device).calls > 0;
  }

  mayCall(device: Device): boolean {
    const { calls, lastMs } = this.#historyOf(device);
    return calls === 0 || this.#clock.nowMs() - lastMs >= CALL_AGAIN_MS * 2 ** (calls - 1);
  }

  noteCall(device: Device): void {
    this.#histories.set(device, {
      calls: this.#historyOf(device).calls + 1,
      lastMs: this.#clock.nowMs(),
    });
  }

  noteHold(): void {
    this.#heldAtMs = this.#clock.nowMs();
  }

  /** The device has entered, or the host has asked for it. */
  forget(device: Device): void {
    this.#histories.delete(device);
  }

  #historyOf(device: Device): History {
    return this.#histories.get(device) ?? { calls: 0, lastMs: 0 };
  }
}
