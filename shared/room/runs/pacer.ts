import type { Clock } from '../../clock/clock.ts';
import type { ServerTimeMs } from '../../clock/time.ts';
import { endOf, endOfSlot, startOf } from '../../clock/timetable.ts';
import { InputError } from '../../input-error.ts';
import { BACK_WITHIN_MS } from '../../limits.ts';
import type { Roster } from '../roster/roster.ts';
import { type Pace, Timekeeper } from './timekeeper.ts';

/** The timetable has changed, and every player must be told. Slots from `fromSlot` on have moved. */
type Announce = (fromSlot?: number) => void;

/**
 * Decides how fast and how far a run by sound goes. What the host asks for is done at once. What the
 * room wants by itself waits until every player can be told, so that a stall puts nobody out of step.
 */
export class Pacer {
  readonly keeper: Timekeeper;
  /** The shortest slot that the players can keep to. */
  shortestMs = 0;
  /** While this is set, no more slots begin. */
  holding = false;
  readonly #clock: Clock;
  readonly #roster: Roster;
  readonly #endSlot: number;
  readonly #announce: Announce;
  #wantedMs = 0;
  #allowedUntilSlot = Infinity;
  /** Since when a change has been waiting for some player. */
  #waitingSinceMs?: number;

  constructor(clock: Clock<ServerTimeMs>, roster: Roster, endSlot: number, announce: Announce) {
    this.keeper = new Timekeeper(clock);
    this.#clock = clock;
    this.#roster = roster;
    this.#endSlot = endSlot;
    this.#announce = announce;
  }

  get wanted(): Pace {
    const limits = [this.#endSlot, this.#allowedUntilSlot, this.#roster.nextMemberCrashSlot];
    return {
      slotMs: Math.max(this.#wantedMs, this.shortestMs),
      endSlot: this.holding ? 0 : Math.min(...limits),
    };
  }

  /** The timetable is as it is wanted, and will not be withdrawn. */
  get settled(): boolean {
    const { wanted, keeper } = this;
    const { slotMs, endSlot } = keeper.pace;
    return !keeper.proposing && slotMs === wanted.slotMs && endSlot === wanted.endSlot;
  }

  /** No change to the length of a slot is on its way. */
  get hasSteadySlots(): boolean {
    return !this.keeper.proposing && this.keeper.pace.slotMs === this.wanted.slotMs;
  }

  /** The length of the first slot that a node could still enter. Zero while that is being settled. */
  get nextSlotMs(): number {
    const { timetable, firstChangeableSlot: slot, pace, proposing } = this.keeper;
    const [startMs, endMs] = [startOf(timetable, slot), endOfSlot(timetable, slot)];
    if (startMs !== undefined) return Math.round(endMs! - startMs);
    return proposing ? 0 : pace.slotMs;
  }

  get paused(): boolean {
    return this.#allowedUntilSlot < Infinity;
  }

  /** Lets this many more slots begin. */
  allow(slots: number): void {
    const owedUntilSlot = slots > 0 && this.paused ? this.#allowedUntilSlot : 0;
    this.#allowedUntilSlot = Math.max(owedUntilSlot, this.keeper.firstChangeableSlot) + slots;
    this.impose();
  }

  /** Throws an InputError if the players need a longer slot. */
  want(slotMs: number): void {
    if (slotMs < this.shortestMs) {
      throw new InputError(
        `These devices need slots of at least ${this.shortestMs} ms. Ask for that, or remove the slowest device.`,
        { mistake: { kind: 'slot-too-short', leastMs: this.shortestMs } },
      );
    }
    this.#wantedMs = slotMs;
  }

  /** Asked for less than the players need, it goes as far as it can, and only then refuses. */
  changePace(slotMs: number): void {
    if (slotMs < this.shortestMs && this.wanted.slotMs > this.shortestMs) this.#wantedMs = 0;
    else this.want(slotMs);
    this.impose();
  }

  impose(): void {
    this.#change(() => this.keeper.impose(this.wanted));
  }

  /** Moves the timetable toward what is wanted. Call it often. */
  update(): void {
    const { keeper } = this;
    if (keeper.proposing) {
      const fromSlot = keeper.firstChangeableSlot;
      if (keeper.settle(this.#allInStep)) this.#announce(fromSlot);
    } else if (this.settled) {
      this.#waitingSinceMs = undefined;
    } else {
      const nowMs = this.#clock.nowMs();
      this.#waitingSinceMs ??= nowMs;
      if (nowMs - this.#waitingSinceMs >= BACK_WITHIN_MS) this.impose();
      else if (this.#allInStep) this.#change(() => keeper.propose(this.wanted));
    }
  }

  /** Every player that is worth waiting for is in touch, and has the latest timetable. */
  get #allInStep(): boolean {
    const nowMs = this.#clock.nowMs();
    return this.#roster.players.every(({ node, unconfirmed }) => {
      return node.device.isOverdue(nowMs) || (!node.device.outOfTouch && !unconfirmed.pending);
    });
  }

  #change(apply: () => void): void {
    const fromSlot = this.keeper.firstChangeableSlot;
    const movesSlots = fromSlot < endOf(this.keeper.timetable).slot;
    apply();
    this.#announce(movesSlots ? fromSlot : undefined);
  }
}
