import type { Cancel, ServerClock } from '../../shared/clock/clock.ts';
import { sleep } from '../../shared/clock/clock.ts';
import type { ServerTimeMs } from '../../shared/clock/time.ts';
import type { Steps } from '../../shared/steps.ts';

/** Long work lets other things happen this often. */
const WORK_MS = 2;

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
    await ownTurn();
    let pauseAtMs = performance.now() + WORK_MS;
    let step = steps.next();
    while (!step.done) {
      if (performance.now() >= pauseAtMs) {
        await ownTurn();
        pauseAtMs = performance.now() + WORK_MS;
      }
      step = steps.next();
    }
    // What the caller does with the result is often long work too.
    await ownTurn();
    return step.value;
  },
};

let latestTurn = Promise.resolve();

/**
 * Waits for a turn of the event loop that no other long work shares. So a clock ping waits for one
 * piece of work, however many are under way.
 */
function ownTurn(): Promise<void> {
  latestTurn = latestTurn.then(() => sleep(processClock, 0));
  return latestTurn;
}
