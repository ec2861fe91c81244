import { runRulesSchema } from '../../../shared/beeping/model/rules.ts';
import { headerFor } from '../../../shared/beeping/records/header.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { Trial } from '../../../shared/beeping/referee/trial-scorer.ts';
import { version } from '../../runtime/version.ts';
import { type IdealTrial, recordTrial } from '../../simulator/trial.ts';
import { appender } from '../files/json-lines.ts';
import { newEntry } from '../files/store.ts';

/** Appends records to a file. A write that fails throws. */
export function recordWriter(path: string): (record: RunRecord) => void {
  return appender(path, (error) => {
    throw error;
  });
}

/** Plays a trial on the ideal medium, and writes it as an ordinary recording. */
export function recordOffline(trial: IdealTrial, write: (record: RunRecord) => void): Trial {
  const { algorithm, settings, seed } = trial;
  write(
    headerFor(algorithm, {
      product: version,
      ...newEntry(),
      medium: 'simulated',
      model: 'ideal',
      seed,
      rules: runRulesSchema.parse(settings),
      slotMs: 0,
    }),
  );
  const result = recordTrial(trial, write);
  write({ type: 'end', status: 'finished' });
  return result;
}
