import type { RecordOf } from '../../beeping/records/recording.ts';
import type { Tuning } from './tuning.ts';

/** A beep varies by a few decibels from slot to slot. Ten times as far away, it is 12 dB fainter or more. */
const FAINT_DB = 10;
/** A node has lost its neighbours once it has had this many more faint or missed beeps than good ones. */
const LOST_AFTER_BEEPS = 4;

/** Gain control turns a microphone down after its own beep, for up to ten seconds. */
const GAIN_RETURNS_SLOTS = 12;

/** Notices a phone that has moved far from its neighbours, by how faintly they hear each other. */
export class MoveWatch {
  readonly #tuning: Tuning;
  /** By entry. */
  #badBeeps: number[] = [];
  readonly #lastBeepSlots: number[] = [];
  readonly #lastSenders: number[][] = [];
  #lastSlot = -1;

  constructor(tuning: Tuning) {
    this.#tuning = tuning;
  }

  /** By index: the nodes that have lost their neighbours, and the neighbours whose beeps those were. */
  get suspects(): number[] {
    const lost = [...this.#badBeeps.keys()].filter(
      (index) => this.#badBeeps[index]! >= LOST_AFTER_BEEPS,
    );
    return [...new Set(lost.flatMap((index) => [index, ...(this.#lastSenders[index] ?? [])]))];
  }

  noteSlot({ slot, actions, heard, errors, levelDb = [] }: RecordOf<'slot'>): void {
    if (slot <= this.#lastSlot) return;
    this.#lastSlot = slot;
    const beeped = (index: number) => actions[index] === 'b';
    const noteBadBeep = (index: number, before: number) => {
      this.#lastSenders[index] = this.#tuning.neighboursOf(index).filter(beeped);
      return before + 1;
    };
    this.#badBeeps = [...errors].map((mark, index) => {
      const before = this.#badBeeps[index] ?? 0;
      if (actions[index] === '-') return 0;
      if (mark === 'm') return noteBadBeep(index, before);
      if (beeped(index) && !this.#tuning.hasSteadyGain(index)) this.#lastBeepSlots[index] = slot;
      const gainMayBeDown = slot - (this.#lastBeepSlots[index] ?? -Infinity) < GAIN_RETURNS_SLOTS;
      if (gainMayBeDown || beeped(index) || mark !== '.' || heard[index] !== '1') return before;
      const shortfallDb =
        this.#tuning.expectedLevelDb(index, beeped) - (levelDb[index] ?? Infinity);
      return shortfallDb >= FAINT_DB ? noteBadBeep(index, before) : Math.max(0, before - 1);
    });
  }

  reset(): void {
    this.#badBeeps = [];
  }
}
