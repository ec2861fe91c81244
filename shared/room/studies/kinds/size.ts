import { InputError } from '../../../input-error.ts';

/** A study is held in memory to be reduced. */
const MAX_LEVELS = 500_000;

export function requireSmallStudy(levels: number): void {
  if (levels <= MAX_LEVELS) return;
  throw new InputError(
    `This study would record over ${MAX_LEVELS} levels. Ask for fewer repeats, points or senders.`,
  );
}
