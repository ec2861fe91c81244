import { existsSync } from 'node:fs';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { instantiateProblem } from '../../../shared/beeping/model/bundle.ts';
import { builtInProblem, PROBLEMS, type Problem } from '../../../shared/beeping/model/problem.ts';
import { suggest } from '../../../shared/files/text/suggest.ts';
import { InputError } from '../../../shared/input-error.ts';
import { type Bundle, bundleFile, moduleOf } from './bundle.ts';

export const PROBLEM_HELP = `judge by this problem, and not by the algorithm's own: ${Object.keys(PROBLEMS).join(', ')}, or a file`;

/** A built-in problem's name, or a file's bundle. It is plain data, and so can go to a thread. */
export type ProblemChoice = string | Bundle;

/** Throws an InputError if there is no such problem. */
export function chooseProblem(nameOrPath: string): ProblemChoice {
  if (builtInProblem(nameOrPath)) return nameOrPath;
  if (!existsSync(nameOrPath) && !/[./\\]/.test(nameOrPath)) {
    throw new InputError(
      `There is no problem or file "${nameOrPath}". ${suggest(nameOrPath, Object.keys(PROBLEMS))}`,
    );
  }
  const bundle = bundleFile(nameOrPath);
  problemOf(bundle);
  return bundle;
}

function problemOf(choice: ProblemChoice): Problem {
  return typeof choice === 'string'
    ? builtInProblem(choice)!
    : instantiateProblem(moduleOf(choice), choice);
}

/** The algorithm, to be judged by the chosen problem if there is one. */
export function withProblem<Chosen extends Algorithm>(
  algorithm: Chosen,
  choice?: ProblemChoice,
): Chosen & { imposed?: ProblemChoice } {
  return choice === undefined
    ? algorithm
    : { ...algorithm, problem: problemOf(choice), imposed: choice };
}
