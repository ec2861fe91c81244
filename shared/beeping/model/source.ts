import { InputError } from '../../input-error.ts';
import { oneLine } from '../../plain-text.ts';
import { watchdog } from './watchdog.ts';

/** The file that an algorithm came from. */
export interface AlgorithmSource {
  file: string;
  /** Of its text and that of the files that it imports. The bundle runs under this name. */
  hash: string;
  /** For each line of the bundle, the `file:line` that it came from. */
  places: string[];
}

/** Where a hand-in is confined, errors show no stack, and `check` puts its own way to get one here. */
export const stacks = { of: (error: Error) => error.stack ?? '' };

const MOST_LETTERS = 500;

/** Says where in a person's own file an error arose. `subject` says who met it, and when. */
export function explainFault(error: unknown, source: AlgorithmSource, subject: string): InputError {
  const isError = error instanceof Error;
  const message = oneLine(String(isError ? error.message : error).slice(0, MOST_LETTERS));
  const stack = isError ? stacks.of(error) : '';
  const line = new RegExp(`${source.hash}\\.js:(\\d+)`).exec(stack)?.[1] ?? watchdog.line;
  const place = source.places[Number(line)] || source.file;
  return new InputError(`${place}: ${subject}: ${message.replace(/\.?$/, '.')}`);
}
