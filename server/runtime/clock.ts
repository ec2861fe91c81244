import type { Cancel, ServerClock } from '../../shared/clock/clock.ts';
import type { ServerTimeMs } from '../../shared/clock/time.ts';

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
};
