import { rm } from 'node:fs/promises';
import { waitUntil } from '../../shared/clock/clock.ts';
import type { Sensing, SensingRecord } from '../../shared/protocol/study-record.ts';
import type { SensingRequest } from '../../shared/protocol/study-request.ts';
import type { Seed } from '../../shared/random.ts';
import { explainFileError } from '../formats/files/file-error.ts';
import { appender } from '../formats/files/json-lines.ts';
import type { HallDescription } from '../hall/hall.ts';
import { gatherTested, offlineHall } from '../hall/offline-hall.ts';
import { provenance } from './provenance.ts';

/** Plays a study in the room model, whose nodes are named by number, and records it at `path`. */
export async function senseRoomModel(
  { seed, volume, ...description }: HallDescription & { seed: Seed },
  request: SensingRequest,
  path: string,
  onProgress?: (doneSlots: number, slots: number) => void,
): Promise<Sensing> {
  let failure: Error | undefined;
  const studyWriter = (_id: string, onFailure: (cause: string) => void) =>
    appender(path, (error) => {
      failure = explainFileError(error, path) as Error;
      onFailure(failure.message);
    }) as (record: SensingRecord) => void;
  // The hall keeps the usual volume for its roll calls, so that a study can go far under what they need.
  const hall = offlineHall(description, { seed, provenance, studyWriter });
  const { time, room } = hall;
  await time.run(gatherTested(hall, description));
  await rm(path, { force: true });

  const study = room.startStudy(request, volume);
  void hall.playEvents();
  room.lobby.on('change', () => onProgress?.(study.view.doneSlots, study.view.slots));
  await time.run(waitUntil(time.serverClock, () => study.sensing.end !== undefined));
  const { error } = study.view;
  if (error) throw failure ?? new Error(error);
  return study.sensing;
}
