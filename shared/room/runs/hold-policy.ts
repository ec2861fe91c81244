import type { Clock } from '../../clock/clock.ts';
import type { RecordOf } from '../../protocol/recording.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import type { MoveWatch } from './move-watch.ts';

/** The audience sees a stable run for so many slots, before it is held for latecomers. */
const STABLE_SLOTS = 8;
/** After a hold, the run gets at least this long before the next. */
const UNDISTURBED_MS = 30_000;
/** After so many failed tries, a phone causes no more holds. Any later roll call tries it again. */
const MOST_TRIES = 2;

/** Decides when a run by sound is held for another roll call, which keeps the whole hall waiting. */
export class HoldPolicy {
  readonly #clock: Clock;
  readonly #moves: MoveWatch;
  readonly #tries = new WeakMap<RoomNode, number>();
  #stableSlots = 0;
  #wasStable = false;
  #heldAtMs = -Infinity;
  #holdsForMoves = 0;

  constructor(clock: Clock, moves: MoveWatch) {
    this.#clock = clock;
    this.#moves = moves;
  }

  noteSlot(record: RecordOf<'slot'>): void {
    const { stableAtSlot } = record.verdict;
    this.#stableSlots = stableAtSlot === null ? 0 : record.slot - stableAtSlot + 1;
    this.#wasStable ||= stableAtSlot !== null;
    // Links that have never worked are not the doing of a move.
    if (this.#wasStable) this.#moves.noteSlot(record);
  }

  /** Those of the latecomers for whom the run would be held. */
  worthAHold(latecomers: readonly RoomNode[]): RoomNode[] {
    return latecomers.filter((node) => (this.#tries.get(node) ?? 0) < MOST_TRIES);
  }

  /** Hold only once the run is stable, or at once if nobody plays. */
  isDueFor(latecomers: readonly RoomNode[], nobodyPlays: boolean): boolean {
    if (this.worthAHold(latecomers).length === 0) return false;
    if (nobodyPlays) return true;
    return this.#stableSlots >= STABLE_SLOTS && this.#undisturbedMs >= UNDISTURBED_MS;
  }

  /** In case a roll call does not help, each waits longer than the one before. */
  get isDueForMove(): boolean {
    const waitMs = UNDISTURBED_MS * (2 ** this.#holdsForMoves - 1);
    return this.#moves.someoneMoved && this.#undisturbedMs >= waitMs;
  }

  /** Call it as a hold ends, with the latecomers that it was held for. */
  noteHold(latecomers: readonly RoomNode[]): void {
    for (const node of latecomers) this.#tries.set(node, (this.#tries.get(node) ?? 0) + 1);
    if (this.#moves.someoneMoved) this.#holdsForMoves++;
    this.#heldAtMs = this.#clock.nowMs();
    this.#moves.reset();
  }

  noteEntry(node: RoomNode): void {
    this.#tries.delete(node);
  }

  get #undisturbedMs(): number {
    return this.#clock.nowMs() - this.#heldAtMs;
  }
}
