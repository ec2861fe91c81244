import { InputError } from '../../input-error.ts';
import type { Algorithm } from '../model/algorithm.ts';
import { algorithmNamed } from '../model/catalog.ts';
import { auto } from './auto.ts';
import { collisionDetect } from './collision-detect.ts';
import { colours } from './colours.ts';
import { distance } from './distance.ts';
import { feedback } from './feedback.ts';
import { fly } from './fly.ts';
import { knownSize } from './known-size.ts';
import { levels } from './levels.ts';
import { luby } from './luby.ts';
import { room } from './room.ts';
import { synchronousClocks } from './synchronous-clocks.ts';
import { wakeOnBeep } from './wake-on-beep.ts';
import { waves } from './waves.ts';

export const BUILT_IN = {
  room,
  levels,
  'known-size': knownSize,
  'collision-detect': collisionDetect,
  'wake-on-beep': wakeOnBeep,
  'synchronous-clocks': synchronousClocks,
  fly,
  luby,
  feedback,
  colours,
  waves,
  distance,
};

/**
 * The built-in algorithms.
 * @example const names = algorithms.map(({ name }) => name);
 */
export const algorithms: readonly Algorithm[] = Object.values(BUILT_IN);

/** A built-in algorithm, or `auto`. */
export function findAlgorithm(name: string): Algorithm {
  return findAmong(algorithms, name);
}

/** One of these, or `auto`. */
export function findAmong(known: readonly Algorithm[], name: string): Algorithm {
  return algorithmNamed(name, [...known, auto]);
}

export function requireOwnName({ name }: Algorithm, file: string): void {
  if (!algorithms.some((builtIn) => builtIn.name === name)) return;
  throw new InputError(`${file}: "${name}" is the name of a built-in algorithm. Choose another.`);
}
