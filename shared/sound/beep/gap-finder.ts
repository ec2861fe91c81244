/** A live microphone never delivers this many zeros in a row. */
const GAP_FRAMES = 128;

/** Zeros are a gap only after this long without any. Wired audio is all zeros between its sounds. */
const STEADY_S = 2;

/** Notices a stall of the input: the browser fills it with zeros. Allocates nothing. */
export class GapFinder {
  readonly #steadyFrames: number;
  #zeros = 0;
  #sinceGap = 0;

  constructor(sampleRate: number) {
    this.#steadyFrames = STEADY_S * sampleRate;
  }

  /** Whether a gap begins in these samples. */
  finds(samples: Float32Array): boolean {
    let found = false;
    for (let at = 0; at < samples.length; at++) {
      this.#zeros = samples[at] === 0 ? Math.min(GAP_FRAMES, this.#zeros + 1) : 0;
      if (this.#zeros < GAP_FRAMES) {
        this.#sinceGap = Math.min(this.#steadyFrames, this.#sinceGap + 1);
        continue;
      }
      found ||= this.#sinceGap === this.#steadyFrames;
      this.#sinceGap = 0;
    }
    return found;
  }
}
