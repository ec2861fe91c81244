/** A token bucket: `burst` uses at once, and `perSecond` more each second. */
export class TokenBucket {
  readonly #burst: number;
  readonly #perSecond: number;
  #left: number;
  #atMs = performance.now();

  constructor(burst: number, perSecond: number) {
    this.#burst = burst;
    this.#perSecond = perSecond;
    this.#left = burst;
  }

  get spent(): boolean {
    const nowMs = performance.now();
    this.#left = Math.min(
      this.#burst,
      this.#left + ((nowMs - this.#atMs) / 1000) * this.#perSecond,
    );
    this.#atMs = nowMs;
    return this.#left < 1;
  }

  /** False if nothing was left. */
  take(uses = 1): boolean {
    if (this.spent) return false;
    this.#left -= uses;
    return true;
  }
}
