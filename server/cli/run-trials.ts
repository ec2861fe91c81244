import type { Graph } from '../../shared/graph/graph.ts';
import { IDEAL_LIMITS, type TrialSettings } from '../../shared/simulation/trial.ts';
import type { Condition } from '../experiments/conditions.ts';
import type { PlannedTrial } from '../experiments/experiment.ts';
import { ThreadPool } from '../experiments/thread-pool.ts';
import type * as worker from '../experiments/worker.ts';
import { withProgressBar } from './progress-bar.ts';

/** The options of `sim` or `sweep`, as a condition of an experiment. */
export function conditionOf(settings: TrialSettings, graph: string | Graph): Condition {
  const { hold = IDEAL_LIMITS.hold, maxSlots: slots = IDEAL_LIMITS.maxSlots, ...rules } = settings;
  const labels = {
    algorithm: rules.algorithm,
    graph: typeof graph === 'string' ? graph : undefined,
  };
  return { labels, rules, graph, hold, slots };
}

/** Runs trials on threads, under a progress bar, and gives their results in order. */
export function runTrials<Name extends 'trials' | 'outcomes'>(
  name: Name,
  trials: PlannedTrial[],
  workers: number,
) {
  const pool = new ThreadPool(workers);
  const results: Awaited<ReturnType<(typeof worker)[Name]>>[number][] = [];
  let done = 0;
  return withProgressBar(trials.length, 'trials', async (show) => {
    await pool.runTrials(name, trials, (some) => {
      for (const [index, result] of some) results[index] = result;
      done += some.length;
      show(done);
    });
    return results;
  }).finally(() => pool.close());
}
