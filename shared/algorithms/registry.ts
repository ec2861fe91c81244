import { closest } from 'fastest-levenshtein';
import { InputError } from '../input-error.ts';
import type { Algorithm } from '../model/algorithm.ts';
import { collisionDetect } from './collision-detect.ts';
import { feedback } from './feedback.ts';
import { fly } from './fly.ts';
import { knownSize } from './known-size.ts';
import { levels } from './levels.ts';
import { luby } from './luby.ts';
import { room } from './room.ts';
import { synchronousClocks } from './synchronous-clocks.ts';
import { wakeOnBeep } from './wake-on-beep.ts';

/**
 * The built-in algorithms.
 * @example const names = algorithms.map(({ name }) => name);
 */
export const algorithms: readonly Algorithm[] = [
  room,
  levels,
  knownSize,
  collisionDetect,
  wakeOnBeep,
  synchronousClocks,
  fly,
  luby,
  feedback,
];

export function findAlgorithm(name: string): Algorithm {
  const found = algorithms.find((algorithm) => algorithm.name === name);
  if (found) return found;
  const names = algorithms.map((algorithm) => algorithm.name);
  throw new InputError(
    `There is no algorithm "${name}". Did you mean "${closest(name.toLowerCase(), names)}"? ` +
      `Choose from: ${names.join(', ')}.`,
  );
}

/** For a demo. `levels` takes half the slots of `room`, but needs every device to hear while it plays. */
export function leaderAlgorithm(devices: readonly { duplex?: boolean }[]): string {
  return (devices.every(({ duplex }) => duplex) ? levels : room).name;
}
