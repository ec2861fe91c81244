import type { TrialSettings } from '../simulator/trial.ts';
import type { Fault } from './search/examiner.ts';
import type { Costs } from './search/search.ts';
import type { Edge } from './search/small-graphs.ts';

export interface Counterexample
  extends Pick<TrialSettings, 'wake' | 'crash' | 'arbitraryStart' | 'input'> {
  names: readonly string[];
  /** Each holds two places in `names`. */
  edges: readonly Edge[];
  seed: number;
  trace: string[];
  /** The path of its recording. */
  recording: string;
  /** Repeats it. */
  command: string;
}

/** What `check` found of one file. */
export interface CheckResult {
  file: string;
  /** The name of the student's folder, archive or file. */
  student?: string;
  passed: boolean;
  /** `refused`: it assumes more than the exercise allows, or reaches for what no hand-in may. */
  verdict: 'passed' | Fault['kind'] | 'refused';
  /** Why it did not pass. */
  error: string | null;
  counterexample: Counterexample | null;
  algorithm?: string;
  /** The name of the problem that it was judged by, and whether the file itself supplied the check. */
  problem?: string;
  judgedItself?: boolean;
  trials: number;
  /** The schedules that it met, in words. */
  against: string[];
  notes: string[];
  costs?: Costs;
  /** Among those that passed, from 1. Equals share a rank. */
  timeRank?: number;
  energyRank?: number;
}

export const VERDICTS: Record<CheckResult['verdict'], string> = {
  passed: 'passed',
  wrong: 'wrong answer',
  'no-answer': 'no answer in time',
  error: 'error',
  refused: 'not allowed',
};

/** An error that says this has the verdict `refused`. */
export const NOT_ALLOWED = 'is not allowed in a hand-in';

export function verdictOn(error: string): CheckResult['verdict'] {
  return error.includes(NOT_ALLOWED) ? 'refused' : 'error';
}

export function errorResult(file: string, error: string): CheckResult {
  return {
    file,
    passed: false,
    verdict: verdictOn(error),
    error,
    counterexample: null,
    trials: 0,
    against: [],
    notes: [],
  };
}
