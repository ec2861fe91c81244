import type { LocalTimeMs } from '../shared/clock/time.ts';

export function localNowMs(): LocalTimeMs {
  return performance.now() as LocalTimeMs;
}
