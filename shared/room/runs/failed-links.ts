import type { RecordOf } from '../../beeping/records/recording.ts';

/** A link has failed once its listener has missed this many more beeps than it has heard. */
const FAILED_AFTER_MISSES = 3;

/**
 * The links of `near:K` whose beeps are being missed, as when a phone has gone into a pocket. Each is
 * left out of the graph until one of its ends has been measured again, which may take half a minute.
 */
export class FailedLinks {
  readonly #neighboursOf: (index: number) => number[];
  #links: (readonly [number, number])[] = [];
  /** By entry. */
  readonly #misses: number[] = [];
  #lastSlot = -1;

  constructor(neighboursOf: (index: number) => number[]) {
    this.#neighboursOf = neighboursOf;
  }

  /** By index. */
  get ends(): number[] {
    return [...new Set(this.#links.flat())];
  }

  has(a: number, b: number): boolean {
    return this.#links.some((link) => link.includes(a) && link.includes(b));
  }

  /** True if a link has failed in this slot. */
  noteSlot({ slot, actions, heard, errors }: RecordOf<'slot'>): boolean {
    if (slot <= this.#lastSlot) return false;
    this.#lastSlot = slot;
    const before = this.#links.length;
    for (const [index, mark] of [...errors].entries()) {
      const misses = this.#misses[index] ?? 0;
      if (mark === '.' && heard[index] === '1') this.#misses[index] = Math.max(0, misses - 1);
      if (mark !== 'm') continue;
      this.#misses[index] = (misses + 1) % FAILED_AFTER_MISSES;
      if (misses + 1 < FAILED_AFTER_MISSES) continue;
      for (const other of this.#neighboursOf(index)) {
        if (actions[other] === 'b' && !this.has(index, other)) this.#links.push([index, other]);
      }
    }
    return this.#links.length > before;
  }

  /** The node has been measured again, or has gone. */
  forget(index: number): void {
    this.#misses[index] = 0;
    this.#links = this.#links.filter((link) => !link.includes(index));
  }
}
