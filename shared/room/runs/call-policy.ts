import type { Clock } from '../../clock/clock.ts';
import type { RecordOf } from '../../protocol/recording.ts';
import type { RoomNode } from '../nodes/room-node.ts';

/** The audience sees a stable run for so many slots, before it is called or held for anybody. */
const STABLE_SLOTS = { forCall: 2, forHold: 8 };
/** After a hold, the run gets at least this long before the next. */
const UNDISTURBED_MS = 30_000;
/** A latecomer is called again at once, if the first call finds nothing. */
const MOST_TRIES = 2;
/** A phone that has been measured is called again this much later at first, and then ever more seldom. */
const CALL_AGAIN_MS = 15_000;

/** How a node's calls have gone. */
interface History {
  /** Since it last got a calibration or a life. */
  failures: number;
  /** Calls that found something of it, since it last entered. */
  findings: number;
  foundAtMs: number;
}

/** Decides when a run by sound has a short call, and when it is held, which keeps the whole hall waiting. */
export class CallPolicy {
  readonly #clock: Clock;
  readonly #histories = new WeakMap<RoomNode, History>();
  readonly #startMs: number;
  #stableSlots = 0;
  #heldAtMs = -Infinity;
  /** Links that have never worked are not the doing of a move. */
  wasStable = false;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#startMs = clock.nowMs();
  }

  noteSlot({ slot, verdict: { stableAtSlot } }: RecordOf<'slot'>): void {
    this.#stableSlots = stableAtSlot === null ? 0 : slot - stableAtSlot + 1;
    this.wasStable ||= stableAtSlot !== null;
  }

  get allowsCall(): boolean {
    return this.#stableSlots >= STABLE_SLOTS.forCall;
  }

  get allowsHold(): boolean {
    const undisturbedMs = this.#clock.nowMs() - this.#heldAtMs;
    return this.#stableSlots >= STABLE_SLOTS.forHold && undisturbedMs >= UNDISTURBED_MS;
  }

  /** If not, only a roll call at the host's word tries it again. */
  hasTriesLeft(node: RoomNode): boolean {
    return this.#historyOf(node).failures < MOST_TRIES;
  }

  isOnLastTry(node: RoomNode): boolean {
    return this.#historyOf(node).failures >= MOST_TRIES - 1;
  }

  /** For a node that has a calibration, which may be out of date. In case calls do not help, each waits longer. */
  mayCallAgain(node: RoomNode, waitsAtFirst: boolean): boolean {
    const { findings, foundAtMs } = this.#historyOf(node);
    const waitMs = CALL_AGAIN_MS * (2 ** findings - (waitsAtFirst ? 0 : 1));
    return this.hasTriesLeft(node) && this.#clock.nowMs() - foundAtMs >= waitMs;
  }

  noteCall(node: RoomNode, found: boolean): void {
    const { failures, findings, foundAtMs } = this.#historyOf(node);
    const nowMs = this.#clock.nowMs();
    this.#histories.set(
      node,
      found
        ? { failures: 0, findings: findings + 1, foundAtMs: nowMs }
        : { failures: failures + 1, findings, foundAtMs },
    );
  }

  noteHold(): void {
    this.#heldAtMs = this.#clock.nowMs();
  }

  /** The node has entered, or the host has asked for it. */
  forget(node: RoomNode): void {
    this.#histories.delete(node);
  }

  #historyOf(node: RoomNode): History {
    return this.#histories.get(node) ?? { failures: 0, findings: 0, foundAtMs: this.#startMs };
  }
}
