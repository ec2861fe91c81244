import TinyQueue from 'tinyqueue';
import type { Cancel, Clock, ServerClock } from './clock.ts';
import type { ServerTimeMs } from './time.ts';

/** Turns of the microtask queue that let a woken task run on to its next wait. */
const SETTLING_TURNS = 24;

/** No timer is shorter, so that a loop which waits for a moment always gets there. */
const SHORTEST_DELAY_MS = 0.01;

interface Timer {
  atS: number;
  /** Timers of the same moment fire in the order in which they were set. */
  order: number;
  callback?: () => void;
}

/** Runs asynchronous code as fast as it computes, by jumping from each timer to the next. */
export class VirtualTime {
  nowS = 0;
  readonly #timers = new TinyQueue<Timer>([], (a, b) => a.atS - b.atS || a.order - b.order);
  #timersSet = 0;

  readonly serverClock: ServerClock = this.clock<ServerTimeMs>(0, 0);

  at(atS: number, callback: () => void): Cancel {
    const timer: Timer = { atS: Math.max(atS, this.nowS), order: this.#timersSet++, callback };
    this.#timers.push(timer);
    return () => {
      timer.callback = undefined;
    };
  }

  until(atS: number): Promise<void> {
    return new Promise((resolve) => this.at(atS, resolve));
  }

  /** A device's clock, which has a zero of its own and runs a little fast or slow. */
  clock<Time extends number>(offsetMs: number, driftPpm: number): Clock<Time> {
    const pace = 1 + driftPpm / 1e6;
    return {
      nowMs: () => (offsetMs + 1000 * this.nowS * pace) as Time,
      after: (delayMs, callback) =>
        this.at(this.nowS + Math.max(delayMs, SHORTEST_DELAY_MS) / pace / 1000, callback),
    };
  }

  /** Lets time pass until `work` is done. It may wait on nothing but this time. */
  async run<Result>(work: Promise<Result>): Promise<Result> {
    let done = false;
    const finish = () => {
      done = true;
    };
    work.then(finish, finish);
    await this.passWhile(() => !done);
    return work;
  }

  /** Fires timers for as long as `goesOn` agrees. It is told when the next one is due. */
  async passWhile(goesOn: (nextS: number) => boolean): Promise<void> {
    for (;;) {
      for (let turn = 0; turn < SETTLING_TURNS; turn++) await undefined;
      while (this.#timers.length > 0 && !this.#timers.peek()!.callback) this.#timers.pop();
      const next = this.#timers.peek();
      if (!next || !goesOn(next.atS)) return;
      this.#timers.pop();
      this.nowS = next.atS;
      next.callback!();
    }
  }
}
