import type { Graph } from '../../../shared/beeping/graph/graph.ts';
import type { Condition } from '../../experiments/conditions.ts';
import type { PlannedTrial } from '../../experiments/experiment.ts';
import { ThreadPool } from '../../experiments/thread-pool.ts';
import type * as worker from '../../experiments/worker.ts';
import type { LoadedAlgorithm } from '../../formats/algorithms/load.ts';
import type { ProblemChoice } from '../../formats/algorithms/problem.ts';
import { writeWhole } from '../../formats/files/whole-file.ts';
import { IDEAL_LIMITS, type TrialSettings } from '../../simulator/trial.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';

const REFRESH_MS = 100;

/** The options of `sim` or `sweep`, as a condition of an experiment. */
export function conditionOf(
  { source, imposed: problem }: LoadedAlgorithm & { imposed?: ProblemChoice },
  settings: TrialSettings,
  graph: string | Graph,
  size?: number,
): Condition {
  const { hold = IDEAL_LIMITS.hold, maxSlots: slots = IDEAL_LIMITS.maxSlots, ...rules } = settings;
  const labels = {
    algorithm: rules.algorithm,
    graph: typeof graph === 'string' ? graph : undefined,
    size,
  };
  return { labels, rules, source, problem, graph, hold, slots };
}

/** Runs trials on threads, under a progress bar, and gives their results in order. `record` saves the first. */
export function runTrials<Name extends 'trials' | 'outcomes'>(
  name: Name,
  trials: PlannedTrial[],
  { workers, record }: { workers: number; record?: string },
) {
  const pool = new ThreadPool(workers);
  const results: Awaited<ReturnType<(typeof worker)[Name]>>[number][] = [];
  let done = 0;
  let timer: NodeJS.Timeout | undefined;
  const detail = () => (pool.slot[0] ? `slot ${pool.slot[0]}` : 'setting up');
  return withProgressBar(trials.length, 'trials', async (show) => {
    timer = setInterval(() => show(done, undefined, detail()), REFRESH_MS);
    if (record !== undefined)
      await writeWhole(record, (path) =>
        pool.run('record', { trials: trials.slice(0, 1), slot: pool.slot, path }),
      );
    await pool.runTrials(name, trials, (some) => {
      for (const [index, result] of some) results[index] = result;
      done += some.length;
    });
    return results;
  }).finally(() => {
    clearInterval(timer);
    return pool.close();
  });
}
