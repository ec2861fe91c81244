import type { ServerTimeMs } from '../../shared/clock/time.ts';

/** Monotonic, so that setting the machine's clock moves no slot. */
export function serverNowMs(): ServerTimeMs {
  return (performance.timeOrigin + performance.now()) as ServerTimeMs;
}
