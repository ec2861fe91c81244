import type { Clock } from './clock.ts';

export interface Rate {
  burst: number;
  perSecond: number;
}

/** A token bucket: `burst` uses at once, and `perSecond` more each second. */
export class TokenBucket {
  readonly #clock: Clock;
  readonly #rate: Rate;
  #left: number;
  #atMs: number;

  constructor(clock: Clock, rate: Rate) {
    this.#clock = clock;
    this.#rate = rate;
    this.#left = rate.burst;
    this.#atMs = clock.nowMs();
  }

  get spent(): boolean {
    return this.#leftAt(this.#clock.nowMs()) < 1;
  }

  /** False if nothing was left. */
  take(uses = 1): boolean {
    const nowMs = this.#clock.nowMs();
    const left = this.#leftAt(nowMs);
    if (left < 1) return false;
    this.#left = left - uses;
    this.#atMs = nowMs;
    return true;
  }

  #leftAt(nowMs: number): number {
    const { burst, perSecond } = this.#rate;
    return Math.min(burst, this.#left + ((nowMs - this.#atMs) / 1000) * perSecond);
  }
}
