/** A channel with less than this share of the loudest one's power is dead. */
const DEAD = 1e-6;
/** Unrelated channels keep 1/n of their power in a mean of n. Under this share of that, they cancel. */
const CANCELLED = 0.4;
/** Fewer frames say too little about how the channels relate. */
const LEAST_FRAMES = 256;

/** Of the differences between samples, which stresses the high pitches of a beep over hum. */
function powerOf(samples: Float32Array): number {
  let sum = 0;
  for (let at = 1; at < samples.length; at++) sum += (samples[at]! - samples[at - 1]!) ** 2;
  return sum;
}

/** Takes the mean of the channels, but leaves out dead ones, and keeps just one once they have cancelled. */
export class MonoMix {
  #powers: number[] = [];
  #only?: number;

  get notes(): string[] {
    if (this.#only !== undefined) {
      return [`The channels cancel each other, so only channel ${this.#only + 1} was used.`];
    }
    const dead = [...this.#powers.keys()].filter((channel) => !this.#isLive(channel));
    return dead.map((channel) => `Channel ${channel + 1} is silent, and was left out.`);
  }

  add(channels: Float32Array[]): Float32Array {
    if (channels.length === 1) return channels[0]!;
    if (this.#only !== undefined) return channels[this.#only] ?? channels[0]!;
    const powers = channels.map(powerOf);
    this.#powers = powers.map((power, channel) => power + (this.#powers[channel] ?? 0));
    const live = channels.filter((_, channel) => this.#isLive(channel));
    const mean = new Float32Array(channels[0]!.length);
    for (const samples of live) {
      for (let at = 0; at < mean.length; at++) mean[at]! += samples[at]! / live.length;
    }
    const unrelated = powers.reduce((sum, power) => sum + power) / live.length ** 2;
    if (mean.length < LEAST_FRAMES || powerOf(mean) >= CANCELLED * unrelated) return mean;
    this.#only = powers.indexOf(Math.max(...powers));
    return channels[this.#only]!;
  }

  #isLive(channel: number): boolean {
    return this.#powers[channel]! >= DEAD * Math.max(...this.#powers);
  }
}
