import type { Clock } from '../../clock/clock.ts';
import { later, type ServerTimeMs } from '../../clock/time.ts';
import {
  COMMIT_AHEAD_MS,
  cut,
  extend,
  slotsStartedBy,
  type Timetable,
} from '../../clock/timetable.ts';

/** How far ahead a change of timetable is announced, so that it reaches every node in time. */
const NOTICE_MS = 700;
/** Time for a brief to reach a phone and be confirmed, on crowded Wi-Fi and by polling. */
const CONFIRMED_WITHIN_MS = 800;
/** A server that gets to withdraw a proposal later than this leaves the nodes too little notice. */
const WITHDRAWN_WITHIN_MS = 200;

/** How a run goes on: in slots of this length, up to but without `endSlot`. */
export interface Pace {
  slotMs: number;
  endSlot: number;
}

/**
 * Keeps a run's timetable. A phone that is out of touch plays on by the old one. So a change can be
 * proposed with enough notice to withdraw it again, if some phone does not confirm it.
 */
export class Timekeeper {
  timetable: Timetable = [];
  pace: Pace = { slotMs: 0, endSlot: 0 };
  /** The earliest that the first slot can begin. A run's times count from here. */
  readonly startMs: ServerTimeMs;
  readonly #clock: Clock<ServerTimeMs>;
  #proposal?: { timetable: Timetable; pace: Pace; dueMs: number };

  constructor(clock: Clock<ServerTimeMs>) {
    this.#clock = clock;
    this.startMs = later(clock.nowMs(), NOTICE_MS);
  }

  get proposing(): boolean {
    return this.#proposal !== undefined;
  }

  /** The first slot that a node which gets a brief at this moment has not committed to. */
  get firstUncommittedSlot(): number {
    return slotsStartedBy(this.timetable, this.#committedUntilMs(0));
  }

  /** The first slot that a brief which is sent now can change. */
  get firstChangeableSlot(): number {
    return slotsStartedBy(this.timetable, this.#committedUntilMs(NOTICE_MS));
  }

  impose(pace: Pace): void {
    this.#proposal = undefined;
    this.#change(pace, this.#committedUntilMs(NOTICE_MS), later(this.#clock.nowMs(), NOTICE_MS));
  }

  /** Call `settle` from now on, until it is no longer `proposing`. */
  propose(pace: Pace): void {
    const dueMs = this.#clock.nowMs() + CONFIRMED_WITHIN_MS;
    this.#proposal = { timetable: this.timetable, pace: this.pace, dueMs };
    // No node may have committed to any of it by the time that a withdrawal would arrive.
    const fromMs = this.#committedUntilMs(CONFIRMED_WITHIN_MS + WITHDRAWN_WITHIN_MS + NOTICE_MS);
    this.#change(pace, fromMs, fromMs);
  }

  /** Lets the proposal stand, or withdraws it once its time is up. True if it was withdrawn. */
  settle(confirmedByAll: boolean): boolean {
    const before = this.#proposal!;
    const overdueMs = this.#clock.nowMs() - before.dueMs;
    if (!confirmedByAll && overdueMs < 0) return false;
    this.#proposal = undefined;
    if (confirmedByAll || overdueMs > WITHDRAWN_WITHIN_MS) return false;
    this.timetable = before.timetable;
    this.pace = before.pace;
    return true;
  }

  /** Keeps the slots that start by `keptUntilMs`, and adds the new ones from `fromMs` at the earliest. */
  #change(pace: Pace, keptUntilMs: ServerTimeMs, fromMs: ServerTimeMs): void {
    const kept = cut(this.timetable, keptUntilMs);
    this.timetable = extend(kept, fromMs, pace.slotMs, pace.endSlot);
    this.pace = pace;
  }

  #committedUntilMs(noticeMs: number): ServerTimeMs {
    return later(this.#clock.nowMs(), noticeMs + COMMIT_AHEAD_MS);
  }
}
