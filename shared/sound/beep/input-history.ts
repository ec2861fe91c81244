/** Covers two windows of the longest lanes, with time to spare for a late request. */
const HISTORY_S = 4;

/**
 * The last seconds of a microphone. Frame f is the sample at audio time f / sampleRate.
 * `write` and `copy` allocate nothing, and suit the audio callback.
 */
export class InputHistory {
  readonly sampleRate: number;
  readonly #ring: Float32Array;
  /** The ring holds an unbroken run of frames, from #first up to #end. */
  #first = 0;
  #end = 0;

  constructor(sampleRate: number) {
    this.sampleRate = sampleRate;
    this.#ring = new Float32Array(Math.ceil(HISTORY_S * sampleRate));
  }

  /** Adds samples that start at `frame`. After a gap, what came before it is forgotten. */
  write(samples: Float32Array, frame: number = this.#end): void {
    const ring = this.#ring;
    if (frame !== this.#end) this.#first = frame;
    let at = this.#indexOf(frame);
    for (let i = 0; i < samples.length; i++) {
      ring[at] = samples[i]!;
      if (++at === ring.length) at = 0;
    }
    this.#end = frame + samples.length;
    this.#first = Math.max(this.#first, this.#end - ring.length);
  }

  /** Whether input has been written up to this time. */
  reached(timeS: number): boolean {
    return this.#end > this.frameAt(timeS);
  }

  /** Fills `into` with raw samples. False if any of them is not held. */
  copy(fromFrame: number, into: Float32Array): boolean {
    if (fromFrame < this.#first || fromFrame + into.length > this.#end) return false;
    const ring = this.#ring;
    let at = this.#indexOf(fromFrame);
    for (let i = 0; i < into.length; i++) {
      into[i] = ring[at]!;
      if (++at === ring.length) at = 0;
    }
    return true;
  }

  frameAt(timeS: number): number {
    return Math.round(timeS * this.sampleRate);
  }

  #indexOf(frame: number): number {
    const { length } = this.#ring;
    return ((frame % length) + length) % length;
  }
}
