import type { Algorithm } from '../../../shared/model/algorithm.ts';
import { type RunRules, runRulesSchema } from '../../../shared/model/rules.ts';
import { definitionFor } from '../../../shared/protocol/definition.ts';
import {
  RECORDING_FORMAT,
  RECORDING_VERSION,
  type RecordOf,
  type RunRecord,
} from '../../../shared/protocol/recording.ts';
import { version } from '../../runtime/version.ts';
import { appender } from '../files/json-lines.ts';
import { newId } from '../files/store.ts';

type Header = RecordOf<'header'>;

export function headerFor(
  algorithm: Algorithm,
  facts: Omit<Header, 'type' | 'format' | 'version' | 'product' | 'definition'>,
): Header {
  const stamp = { format: RECORDING_FORMAT, version: RECORDING_VERSION, product: version } as const;
  return { type: 'header', ...stamp, ...facts, definition: definitionFor(algorithm) };
}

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
  const startedAt = new Date().toISOString();
  const write: (record: RunRecord) => void = appender(path, (error) => {
    throw error;
  });
  // The length of a slot shows with the first one, and the header must come before it.
  let waiting: RunRecord[] | undefined = [];
  const result = await play((record) => {
    if (!waiting) return write(record);
    if (waiting.push(record) && record.type !== 'slot') return;
    const facts = { id: newId(startedAt), startedAt, medium: 'simulated', model, seed } as const;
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
