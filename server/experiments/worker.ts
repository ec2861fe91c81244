import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import { recordWriter } from '../formats/recordings/write.ts';
import type { PlannedStudy } from './experiment.ts';
import { describeRoom, type PlannedTrial, playTrial } from './trials.ts';

interface Job {
  /** Shared memory, for the slot that the job has come to. A study adds how many it has. */
  progress: Int32Array;
}

/** A trial is recorded if there is a `path`. */
export async function play({
  batch,
  path,
  progress,
}: Job & { batch: PlannedTrial[]; path?: string }) {
  const write = path === undefined ? undefined : recordWriter(path);
  const onSlot = (slot: number) => Atomics.store(progress, 0, slot);
  const results: Trial[] = [];
  for (const trial of batch) results.push(await playTrial(trial, { write, onSlot }));
  return results;
}

export async function sense({
  study,
  path,
  progress,
}: Job & { study: PlannedStudy; path: string }) {
  const { senseRoomModel } = await import('./modelled-study.ts');
  const room = { ...describeRoom(study.environment), seed: study.baseSeed };
  await senseRoomModel(room, study.request, path, (...counts) => progress.set(counts));
}
