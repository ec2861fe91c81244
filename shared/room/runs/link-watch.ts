import type { RecordOf } from '../../beeping/records/recording.ts';
import type { Edge } from './overlay.ts';
import type { Tuning } from './tuning.ts';

/** A beep varies by a few decibels from slot to slot. Ten times as far away, it is 12 dB fainter or more. */
const FAINT_DB = 10;
/** A listener's links are in doubt once it has had this many more faint or missed beeps than good ones. */
const BAD_BEEPS = 3;
/** Gain control may turn a microphone down after its own beep, for up to ten seconds. */
const GAIN_RETURNS_SLOTS = 12;

type Links = Pick<Tuning, 'neighboursOf' | 'expectedLevelDb'>;

/**
 * Notices links whose beeps have become faint or are missed, as when a phone has moved or gone into a
 * pocket. Their ends are to be measured again. That may take half a minute, so a link that is missed
 * leaves the graph meanwhile.
 */
export class LinkWatch {
  readonly #links: Links;
  #doubts: { ends: Edge; failed: boolean }[] = [];
  /** These two are by index. */
  readonly #badBeeps: number[] = [];
  readonly #lastBeepSlots: number[] = [];
  #lastSlot = -1;

  constructor(links: Links) {
    this.#links = links;
  }

  get failed(): Edge[] {
    return this.#doubts.filter(({ failed }) => failed).map(({ ends }) => ends);
  }

  isInDoubt(index: number): boolean {
    return this.#doubts.some(({ ends }) => ends.includes(index));
  }

  noteSlot(record: RecordOf<'slot'>): void {
    if (record.slot <= this.#lastSlot) return;
    this.#lastSlot = record.slot;
    for (let index = 0; index < record.errors.length; index++) {
      const beep = this.#beepAt(index, record);
      if (!beep) continue;
      const count = Math.max(0, (this.#badBeeps[index] ?? 0) + (beep === 'good' ? -1 : 1));
      this.#badBeeps[index] = count % BAD_BEEPS;
      if (count < BAD_BEEPS) continue;
      for (const other of this.#links.neighboursOf(index)) {
        if (record.actions[other] !== 'b') continue;
        this.#doubts.push({ ends: [index, other], failed: beep === 'missed' });
      }
    }
  }

  /** The node has been measured again, or has gone. */
  forget(index: number): void {
    this.#badBeeps[index] = 0;
    this.#doubts = this.#doubts.filter(({ ends }) => !ends.includes(index));
  }

  /** Undefined if no neighbour beeped, or its level says nothing. */
  #beepAt(index: number, { slot, actions, heard, errors, levelDb = [] }: RecordOf<'slot'>) {
    const beeped = (node: number) => actions[node] === 'b';
    if (beeped(index)) this.#lastBeepSlots[index] = slot;
    if (errors[index] === 'm') return 'missed';
    if (errors[index] !== '.' || heard[index] !== '1') return undefined;
    const gainMayBeDown = slot - (this.#lastBeepSlots[index] ?? -Infinity) < GAIN_RETURNS_SLOTS;
    if (gainMayBeDown) return 'good';
    const shortfallDb = this.#links.expectedLevelDb(index, beeped) - (levelDb[index] ?? Infinity);
    return shortfallDb >= FAINT_DB ? 'faint' : 'good';
  }
}
