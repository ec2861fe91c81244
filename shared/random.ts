import seedrandom from 'seedrandom';

/**
 * The same seed gives the same run.
 * @example const seeds: Seed[] = [1, 'monday'];
 */
export type Seed = string | number;

/** The whole number that a typed seed spells, such as 7 for `007`. Undefined for any other text. */
export function numberSeedOf(text: string): number | undefined {
  const seed = text.trim() === '' ? Number.NaN : Number(text);
  return Number.isSafeInteger(seed) && seed >= 0 ? seed : undefined;
}

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** The stream that a seed gives to one purpose. Different purposes get independent streams. */
export function randomStream(seed: Seed, purpose: string): Random {
  return seedrandom.alea(`${seed}/${purpose}`);
}

/** The same numbers, for a stream that most trials never draw from. Seeding takes as long as a small trial. */
export function lazyStream(seed: Seed, purpose: string): Random {
  let random: Random | undefined;
  return () => {
    random ??= randomStream(seed, purpose);
    return random();
  };
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const draws = items.map(random);
  return [...items.keys()].sort((a, b) => draws[a]! - draws[b]!).map((at) => items[at]!);
}

/** The wait for something that is as likely at any moment as at any other. */
export function exponential(mean: number, random: Random): number {
  return -mean * Math.log(1 - random());
}
