import { setImmediate } from 'node:timers/promises';
import type { Steps } from '../../shared/steps.ts';

const WORK_MS = 4;

/** Does long work a few milliseconds at a time, so that clock pings are answered in between. */
export async function inSteps<Result>(steps: Steps<Result>): Promise<Result> {
  for (let untilMs = performance.now() + WORK_MS; ; ) {
    const { done, value } = steps.next();
    if (done) return value;
    if (performance.now() < untilMs) continue;
    await setImmediate();
    untilMs = performance.now() + WORK_MS;
  }
}
