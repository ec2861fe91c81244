import { lastIndexWhere } from '../lists.ts';

/** Turns of the microtask queue that let a woken task run on to its next wait. */
const SETTLING_TURNS = 24;

/** Runs asynchronous code as fast as it computes, by jumping from each wait to the next. */
export class VirtualTime {
  nowS = 0;
  /** Latest first. */
  readonly #waits: { atS: number; wake: () => void }[] = [];

  until(atS: number): Promise<void> {
    return new Promise((wake) => {
      const later = lastIndexWhere(this.#waits, (wait) => wait.atS > atS);
      this.#waits.splice(later + 1, 0, { atS, wake });
    });
  }

  /** Lets time pass until `work` is done. It may wait on nothing but this clock. */
  async run<Result>(work: Promise<Result>): Promise<Result> {
    let done = false;
    const finish = () => {
      done = true;
    };
    work.then(finish, finish);
    for (;;) {
      for (let turn = 0; turn < SETTLING_TURNS; turn++) await undefined;
      const next = done ? undefined : this.#waits.pop();
      if (!next) return work;
      this.nowS = Math.max(this.nowS, next.atS);
      next.wake();
    }
  }
}
