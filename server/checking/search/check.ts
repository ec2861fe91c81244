import type { Algorithm, Assumption } from '../../../shared/beeping/model/algorithm.ts';
import { type Adversary, adversariesFor, type Exercise } from './cases.ts';
import { Examiner, type Failure } from './examiner.ts';
import { type Costs, search } from './search.ts';
import { shrink } from './shrink.ts';

/** In the examiner's units. The search then takes under 10 s on the machine of the benchmarks. */
const WORK = { search: 6e7, shrink: 2.5e7 };

export interface CheckSettings extends Exercise {
  /** What an algorithm may assume. Left out, anything. */
  assumes?: readonly Assumption[];
  /** A multiple of the usual work. */
  effort: number;
  seed: number;
}

/** It is refused, it has a failure, or it has passed and has costs. */
export interface Findings {
  refusal?: string;
  failure?: Failure;
  costs?: Costs;
  trials: number;
  adversaries: Adversary[];
  notes: string[];
}

/** Tries an algorithm against all that its assumptions allow. `onTrial` is a sign of life. */
export function checkAlgorithm(
  algorithm: Algorithm,
  settings: CheckSettings,
  onTrial?: () => void,
): Findings {
  const { effort, seed } = settings;
  const adversaries = adversariesFor(algorithm, settings);
  const refusal = refusalOf(algorithm, adversaries, settings);
  if (refusal) return { refusal, trials: 0, adversaries: [], notes: [] };

  const examiner = new Examiner(algorithm, onTrial);
  const found = search(examiner, { adversaries, work: effort * WORK.search, seed });
  const tried = { trials: examiner.trials, adversaries, notes: [...examiner.notes] };
  if (!found.failure) return { ...tried, costs: found.costs };
  return { ...tried, failure: shrink(examiner, found.failure, Math.max(1, effort) * WORK.shrink) };
}

function refusalOf(
  { assumes }: Algorithm,
  adversaries: readonly Adversary[],
  settings: CheckSettings,
): string | undefined {
  const forbidden = assumes.filter(
    (assumption) => settings.assumes?.includes(assumption) === false,
  );
  if (forbidden.length > 0)
    return `It assumes ${forbidden.join(' and ')}, which this exercise does not allow.`;
  if (settings.crashes && !adversaries.includes('crash'))
    return 'It halts, and this exercise asks it to repair crashes.';
  return undefined;
}
