import { closest } from 'fastest-levenshtein';
import { InputError } from '../../input-error.ts';
import type { Algorithm } from './algorithm.ts';

/** The first algorithm of this name in the list. */
export function algorithmNamed<Listed extends Pick<Algorithm, 'name'>>(
  name: string,
  algorithms: readonly Listed[],
): Listed {
  const found = algorithms.find((algorithm) => algorithm.name === name);
  if (found) return found;
  const names = [...new Set(algorithms.map((algorithm) => algorithm.name))];
  throw new InputError(
    `There is no algorithm "${name}". Did you mean "${closest(name.toLowerCase(), names)}"? ` +
      `Choose from: ${names.join(', ')}.`,
  );
}
