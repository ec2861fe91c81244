import type { Algorithm } from '../../../shared/model/algorithm.ts';
import { type RunRules, runRulesSchema } from '../../../shared/model/rules.ts';
import { headerFor } from '../../../shared/protocol/header.ts';
import type { RecordOf, RunRecord } from '../../../shared/protocol/recording.ts';
import { version } from '../../runtime/version.ts';
import { appender } from '../files/json-lines.ts';
import { newEntry } from '../files/store.ts';

type Header = RecordOf<'header'>;

/** Saves the records that an offline trial writes as an ordinary recording. */
export async function recordOffline<Result>(
  path: string,
  {
    algorithm,
    settings,
    seed,
  }: { algorithm: Algorithm; settings: RunRules; seed: string | number },
  model: Header['model'],
  play: (write: (record: RunRecord) => void) => Result | Promise<Result>,
): Promise<Result> {
  const entry = newEntry();
  const write: (record: RunRecord) => void = appender(path, (error) => {
    throw error;
  });
  // The length of a slot shows with the first one, and the header must come before it.
  let waiting: RunRecord[] | undefined = [];
  const result = await play((record) => {
    if (!waiting) return write(record);
    if (waiting.push(record) && record.type !== 'slot') return;
    const facts = { product: version, ...entry, medium: 'simulated', model, seed } as const;
    const rules = runRulesSchema.parse(settings);
    write(
      headerFor(algorithm, { ...facts, rules, slotMs: record.type === 'slot' ? record.timeMs : 0 }),
    );
    for (const early of waiting) write(early);
    waiting = undefined;
  });
  write({ type: 'end', status: 'finished' });
  return result;
}
