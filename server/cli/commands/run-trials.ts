import type { Trial } from '../../../shared/beeping/referee/trial-scorer.ts';
import type { OnTrials } from '../../experiments/thread-pool.ts';
import { type PlannedTrial, playTrial } from '../../experiments/trials.ts';
import { writeWhole } from '../../formats/files/whole-file.ts';
import { withProgressBar } from '../terminal/progress-bar.ts';

/** Runs trials under a progress bar, and gives what is kept of each, in order. `record` saves the first. */
export function runTrials<Kept>(
  trials: PlannedTrial[],
  { workers, record }: { workers: number; record?: string },
  keep: (trial: Trial) => Kept,
): Promise<Kept[]> {
  return withProgressBar(trials.length, 'trials', async (show) => {
    const kept: Kept[] = [];
    let done = 0;
    const onSlot = (slot: number) => show(done, undefined, slot ? `slot ${slot}` : 'setting up');
    const onTrials: OnTrials = (results) => {
      for (const [index, trial] of results) kept[index] = keep(trial);
      done += results.length;
      show(done);
    };
    // A thread is slow to start. But while a file is written, this one must be free to hear Ctrl-C.
    if (trials.length === 1 && record === undefined) {
      return [keep(await playTrial(trials[0]!, { onSlot }))];
    }
    const { ThreadPool } = await import('../../experiments/thread-pool.ts');
    const pool = new ThreadPool(workers);
    try {
      if (record !== undefined) {
        const batch = trials.slice(0, 1);
        const [first] = await writeWhole(record, (path) =>
          pool.run('play', { batch, path }, onSlot),
        );
        onTrials([[0, first!]]);
      }
      await pool.runTrials(trials.slice(done), onTrials, onSlot);
      return kept;
    } finally {
      await pool.close();
    }
  });
}
