import type { Clock } from '../shared/clock/clock.ts';
import type { LocalTimeMs } from '../shared/clock/time.ts';

export const pageClock: Clock<LocalTimeMs> = {
  nowMs: () => performance.now() as LocalTimeMs,
  after(delayMs, callback) {
    const timer = setTimeout(callback, delayMs);
    return () => clearTimeout(timer);
  },
};
