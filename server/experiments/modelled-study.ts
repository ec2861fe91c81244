import { rm } from 'node:fs/promises';
import { soundingTask } from '../../shared/protocol/sounding-task.ts';
import { type Sensing, slotsIn } from '../../shared/protocol/study-record.ts';
import type { SensingRequest } from '../../shared/protocol/study-request.ts';
import { SensingLog } from '../../shared/room/studies/log.ts';
import { ModelledRoom, type RoomDescription } from '../../shared/room-model/room.ts';
import { answerSounding } from '../../shared/sounding/answer.ts';
import { explainFileError } from '../formats/files/file-error.ts';
import { appender } from '../formats/files/json-lines.ts';
import { version } from '../runtime/version.ts';

/** Plays a study in the room model, whose nodes are named by number, and records it at `path`. */
export async function senseRoomModel(
  description: RoomDescription,
  request: SensingRequest,
  path: string,
  onProgress?: (doneSlots: number, slots: number) => void,
): Promise<Sensing> {
  // The roll call is at the usual volume, so that a study can go far under what that needs.
  const room = new ModelledRoom({ ...description, volume: undefined });
  const volume = description.volume ?? room.sound.volume;
  const nodes = room.devices.map((_, node) => ({ name: String(node) }));
  const log = new SensingLog({
    product: version,
    startedAt: new Date().toISOString(),
    medium: 'simulated',
    request,
    ...room.sound,
    volume,
    nodes,
  });
  const { devices: timings } = await room.calibrate();
  await rm(path, { force: true });
  log.begin(
    appender(path, (error) => {
      throw explainFileError(error, path);
    }),
  );

  for (let next = log.next; next; next = log.next) {
    const { sounding, seed } = next;
    const startMs = room.soonMs;
    const answers = room.devices.map(async (device, node) => {
      const timing = timings[node]!;
      if (timing.fault) return null;
      const task = soundingTask(sounding, node, timing, startMs, seed);
      const readings = await answerSounding({ device, toAudio: device.toAudio }, task);
      return { outputMs: timing.outputMs, inputMs: timing.inputMs, readings };
    });
    log.add(startMs, await room.time.run(Promise.all(answers)));
    onProgress?.(slotsIn(log.sensing.soundings), log.sensing.header.slots);
  }
  log.end('finished');
  return log.sensing;
}
