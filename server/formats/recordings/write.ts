import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { type RunRules, runRulesSchema } from '../../../shared/beeping/model/rules.ts';
import { headerFor } from '../../../shared/beeping/records/header.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { Seed } from '../../../shared/random.ts';
import { version } from '../../runtime/version.ts';
import { appender } from '../files/json-lines.ts';
import { newEntry } from '../files/store.ts';

/** Appends records to a file. A write that fails throws. */
export function recordWriter(path: string): (record: RunRecord) => void {
  return appender(path, (error) => {
    throw error;
  });
}

/** Saves the records of a trial on the ideal medium as an ordinary recording. */
export function recordOffline(
  path: string,
  { algorithm, settings, seed }: { algorithm: Algorithm; settings: RunRules; seed: Seed },
  play: (write: (record: RunRecord) => void) => void,
): void {
  const write = recordWriter(path);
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
  play(write);
  write({ type: 'end', status: 'finished' });
}
