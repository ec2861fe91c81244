import { runInThisContext } from 'node:vm';
import { algorithms, findAlgorithm, requireOwnName } from '../../../shared/algorithms/registry.ts';
import { InputError } from '../../../shared/input-error.ts';
import type { Algorithm } from '../../../shared/model/algorithm.ts';
import { instantiate } from '../../../shared/model/bundle.ts';
import { type Bundle, bundleFile } from './bundle.ts';

export const ALGORITHM_FILE = /\.(ts|mts|js|mjs)$/;

/** An algorithm, with its bundle if it is from a file. */
export type LoadedAlgorithm = Algorithm & { source?: Bundle };

export function evaluate(source: Bundle): Algorithm & { source: Bundle } {
  const module = runInThisContext(`(${source.code})`, { filename: `${source.hash}.js` });
  const algorithm = instantiate(module, source);
  requireOwnName(algorithm, source.file);
  return { ...algorithm, source };
}

/** A built-in algorithm by its name, or else the one in a file. */
export function loadAlgorithm(choice: string): LoadedAlgorithm {
  const isPath = ALGORITHM_FILE.test(choice) || /[/\\]/.test(choice);
  return isPath ? evaluate(bundleFile(choice)) : (findAlgorithm(choice) as LoadedAlgorithm);
}

/** For reading recordings: the built-in algorithms, and that of the user's `--algorithm`. */
export function trustedAlgorithms(choice?: string): readonly Algorithm[] {
  return choice === undefined ? algorithms : [loadAlgorithm(choice), ...algorithms];
}

/** Results and schedules know an algorithm by its name. */
export function requireDistinctNames(chosen: readonly Algorithm[]): void {
  const twice = chosen.find(({ name }, at) => chosen.findIndex((one) => one.name === name) < at);
  if (twice) throw new InputError(`Two algorithms are called "${twice.name}". Rename one.`);
}
