import type { SettingsFile } from '../formats/settings/settings-file.ts';
import { outcomeOf } from './outcome.ts';
import type { Testbed } from './testbed.ts';
import { ThreadPool } from './thread-pool.ts';

export function offlineTestbed(file: SettingsFile, workers: number, signal: AbortSignal): Testbed {
  const pool = new ThreadPool(workers, signal);
  return {
    runTrials: (trials, onOutcomes) =>
      file.at([trials[0]?.condition.room ? 'room' : 'algorithms'], () =>
        pool.runTrials(trials, (results) =>
          onOutcomes(results.map(([trial, result]) => ({ trial, outcome: outcomeOf(result) }))),
        ),
      ),
    runStudy: (study, path, onProgress) => pool.run('sense', { study, path }, onProgress),
    close: () => pool.close(),
  };
}
