import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import { RunDigest, type RunView } from '../../../shared/beeping/records/run-view.ts';
import { parseRecording } from '../../../shared/files/recordings/parse.ts';
import { linesOf } from '../files/json-lines.ts';

export function readRecording(path: string): AsyncGenerator<RunRecord> {
  return parseRecording(linesOf(path), path);
}

/** Reads to the end, and so finds any damage. */
export async function digestOf(path: string): Promise<RunDigest> {
  const digest = new RunDigest();
  for await (const record of readRecording(path)) digest.add(record);
  return digest;
}

export function viewOfStored(id: string, digest: RunDigest): RunView {
  const { rules, scenario, medium, model, startedAt, slotMs, seed } = digest.header!;
  const { status = 'interrupted', error } = digest.end ?? {};
  const { algorithm } = rules;
  return digest.view(
    { id, status, error, algorithm, scenario, medium, model, startedAt, slotMs, paused: false },
    seed,
  );
}
