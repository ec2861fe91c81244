import { existsSync } from 'node:fs';
import {
  algorithms,
  findAlgorithm,
  requireOwnName,
} from '../../../shared/beeping/algorithms/registry.ts';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { instantiate } from '../../../shared/beeping/model/bundle.ts';
import { InputError } from '../../../shared/input-error.ts';
import { type Bundle, bundleFile, moduleOf } from './bundle.ts';
import { chooseProblem, withProblem } from './problem.ts';

const ENDINGS = ['ts', 'mts', 'js', 'mjs'];
export const ALGORITHM_FILE = new RegExp(`\\.(${ENDINGS.join('|')})$`);

/** An algorithm, with its bundle if it is from a file. */
export type LoadedAlgorithm = Algorithm & { source?: Bundle };

export function evaluate(source: Bundle): Algorithm & { source: Bundle } {
  const algorithm = instantiate(moduleOf(source), source);
  requireOwnName(algorithm, source.file);
  return { ...algorithm, source };
}

/** A built-in algorithm by its name, or else the one in a file. */
export function loadAlgorithm(choice: string): LoadedAlgorithm {
  if (ALGORITHM_FILE.test(choice) || /[/\\]/.test(choice)) return evaluate(bundleFile(choice));
  try {
    return findAlgorithm(choice) as LoadedAlgorithm;
  } catch (error) {
    const file = ENDINGS.map((ending) => `${choice}.${ending}`).find((name) => existsSync(name));
    if (!file) throw error;
    throw new InputError(
      `There is no built-in algorithm "${choice}". For the file, give its whole name: ${file}`,
    );
  }
}

/** For reading recordings: the built-in algorithms, and that of the user's `--algorithm`. */
export function trustedAlgorithms(choices: {
  algorithm?: string;
  problem?: string;
}): readonly Algorithm[] {
  const own = choices.algorithm === undefined ? [] : [loadAlgorithm(choices.algorithm)];
  const problem = choices.problem === undefined ? undefined : chooseProblem(choices.problem);
  return [...own, ...algorithms].map((algorithm) => withProblem(algorithm, problem));
}

/** Results and schedules know an algorithm by its name. */
export function requireDistinctNames(chosen: readonly Algorithm[]): void {
  const twice = chosen.find(({ name }, at) => chosen.findIndex((one) => one.name === name) < at);
  if (twice) throw new InputError(`Two algorithms are called "${twice.name}". Rename one.`);
}
