import type { Cancel, ServerClock } from '../../shared/clock/clock.ts';
import { sleep } from '../../shared/clock/clock.ts';
import type { ServerTimeMs } from '../../shared/clock/time.ts';
import type { Steps } from '../../shared/steps.ts';

/** Long work lets other things happen this often. */
const WORK_MS = 4;

/** This process's clock. It is monotonic, so that setting the machine's clock moves no slot. */
export const processClock: ServerClock = {
  nowMs: () => (performance.timeOrigin + performance.now()) as ServerTimeMs,

  after(delayMs: number, callback: () => void): Cancel {
    if (delayMs <= 0) {
      const immediate = setImmediate(callback);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(callback, delayMs);
    return () => clearTimeout(timer);
  },

  async compute<Result>(steps: Steps<Result>): Promise<Result> {
    let pauseAtMs = performance.now() + WORK_MS;
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value;
      if (performance.now() < pauseAtMs) continue;
      await sleep(processClock, 0);
      pauseAtMs = performance.now() + WORK_MS;
    }
  },
};
