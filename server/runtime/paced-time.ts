import { setImmediate, setTimeout } from 'node:timers/promises';
import type { VirtualTime } from '../../shared/clock/virtual-time.ts';

/** The model computes for this long at most, before its thread may answer a request. */
const WORK_MS = 8;
const REST_MS = 5;
/** Work comes in bursts, so a lag of up to this much is made up for. More is given up. */
const MOST_LAG_S = 1;
const SPEED_OVER_MS = 2000;

/** Lets virtual time pass at the pace of real time, or more slowly if the machine cannot keep up. */
export class PacedTime {
  /** Virtual seconds for each real one, lately. */
  speed = 1;
  readonly #time: VirtualTime;
  readonly #realNowMs: () => number;
  #stopped = false;

  constructor(time: VirtualTime, realNowMs = () => performance.now()) {
    this.#time = time;
    this.#realNowMs = realNowMs;
  }

  /** Resolves after `stop`. `onSpeed` is called each time that the speed has been measured. */
  async run(onSpeed: () => void): Promise<void> {
    const time = this.#time;
    let dueS = time.nowS;
    let lastMs = this.#realNowMs();
    let measuredFrom = { realMs: lastMs, dueS };
    while (!this.#stopped) {
      const nowMs = this.#realNowMs();
      dueS = Math.min(dueS + (nowMs - lastMs) / 1000, time.nowS + MOST_LAG_S);
      lastMs = nowMs;
      if (nowMs - measuredFrom.realMs >= SPEED_OVER_MS) {
        this.speed = (1000 * (dueS - measuredFrom.dueS)) / (nowMs - measuredFrom.realMs);
        measuredFrom = { realMs: nowMs, dueS };
        onSpeed();
      }
      let behind = false;
      await time.passWhile((nextS) => {
        behind = nextS <= dueS;
        return behind && this.#realNowMs() - nowMs < WORK_MS;
      });
      await (behind ? setImmediate() : setTimeout(REST_MS));
    }
  }

  stop(): void {
    this.#stopped = true;
  }
}
