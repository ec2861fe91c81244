import { MessageChannel } from 'node:worker_threads';
import type { SettingsFile } from '../formats/settings/settings-file.ts';
import type { Testbed } from './testbed.ts';
import { ThreadPool } from './thread-pool.ts';

export function offlineTestbed(file: SettingsFile, workers: number, signal: AbortSignal): Testbed {
  const pool = new ThreadPool(workers, signal);
  return {
    runTrials: (trials, onOutcomes) =>
      file.at([trials[0]?.condition.room ? 'room' : 'algorithms'], () =>
        pool.runTrials('outcomes', trials, (results) =>
          onOutcomes(results.map(([trial, outcome]) => ({ trial, outcome }))),
        ),
      ),

    async runStudy(study, path, onProgress) {
      const { port1: listener, port2: progress } = new MessageChannel();
      listener.on('message', ([doneSlots, slots]) => onProgress(doneSlots, slots));
      await pool
        .run('study', { study, path, progress }, [progress])
        .finally(() => listener.close());
    },

    close: () => pool.close(),
  };
}
