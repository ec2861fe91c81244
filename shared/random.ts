/**
 * The same seed gives the same run.
 * @example const seeds: Seed[] = [1, 'monday'];
 */
export type Seed = string | number;

/** Draws uniformly from [0, 1). */
export type Random = () => number;

const WORD = 2 ** 32;

/**
 * Baagøe's generator Alea, with the numbers that the package seedrandom gives. That takes 0.5 kB
 * for a stream, and the simulator needs one for each node.
 */
export class Alea {
  #oldest = 0.5;
  #middle = 0.5;
  #newest = 0.5;
  #carry = 1;

  constructor(seed: Seed, purpose: string) {
    const text = `${seed}/${purpose}`;
    const hashes = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5];
    let state = 0xefc8249d;
    for (let round = 0; round < hashes.length; round++) {
      state = mash(state, round < 3 ? ' ' : text);
      hashes[round] = (state >>> 0) / WORD;
    }
    const start = (word: number) => (hashes[word]! - hashes[word + 3]! + 1) % 1;
    this.#oldest = start(0);
    this.#middle = start(1);
    this.#newest = start(2);
  }

  next(): number {
    const product = 2091639 * this.#oldest + this.#carry / WORD;
    this.#carry = product | 0;
    this.#oldest = this.#middle;
    this.#middle = this.#newest;
    this.#newest = product - this.#carry;
    return this.#newest;
  }
}

/** Alea's hash: stirs a text into its state. */
function mash(state: number, text: string): number {
  for (let at = 0; at < text.length; at++) {
    const scaled = 0.02519603282416938 * (state + text.charCodeAt(at));
    const whole = Math.trunc(scaled);
    const mixed = (scaled - whole) * whole;
    state = Math.trunc(mixed) + (mixed - Math.trunc(mixed)) * WORD;
  }
  return state;
}

/** The stream that a seed gives to one purpose. Different purposes get independent streams. */
export function randomStream(seed: Seed, purpose: string): Random {
  const alea = new Alea(seed, purpose);
  return () => alea.next();
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const draws = items.map(random);
  return [...items.keys()].sort((a, b) => draws[a]! - draws[b]!).map((at) => items[at]!);
}

/** The wait for something that is as likely at any moment as at any other. */
export function exponential(mean: number, random: Random): number {
  return -mean * Math.log(1 - random());
}
