import { isDeepStrictEqual } from 'node:util';
import { planNodes } from '../../shared/beeping/model/planning.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import type { LoadedRoom } from '../formats/settings/room-file.ts';
import {
  chosenOverlay,
  devicesOnTime,
  type RoomTrial,
  type RoomTrialSetting,
  runRoomTrial,
} from '../hall/trial.ts';
import { summarize } from '../simulator/summary.ts';
import { provenance } from './provenance.ts';

/** Each trial is a demo of its own, with the same devices on the same seats. */
export async function playInRoom(
  setting: Omit<RoomTrialSetting, 'provenance'>,
  write: (record: RunRecord) => void,
): Promise<RoomTrial> {
  const { description, algorithm, settings, overlay, seed } = setting;
  // A roll call takes a while, so mistakes are looked for first.
  const graph = overlay === undefined ? undefined : chosenOverlay(overlay, description, seed);
  const names = graph?.names ?? devicesOnTime(description).map(String);
  planNodes({ rules: settings, algorithm, medium: 'room-model', names, seed });

  const { trial } = await runRoomTrial({ ...setting, provenance }, write);
  return trial;
}

export function summarizeRoom({ count, description: { reach = 1 } }: LoadedRoom, trials: Trial[]) {
  const runs = trials as RoomTrial[];
  const { positions, readyAfterS, onLanes } = runs[0]!;
  const blamesReach = reach < 1 && !onLanes && runs.some(({ slots }) => slots === null);
  return {
    ...summarize(runs),
    devices: count,
    readyAfterS,
    positions,
    notes: blamesReach ? [unlikelyAt(reach)] : [],
    // A trial's own map differs if the audience moves, or a random graph is laid on the seats afresh.
    runs: runs.map((run) => ({
      ...run,
      positions: isDeepStrictEqual(run.positions, positions) ? undefined : run.positions,
    })),
  };
}

function unlikelyAt(reach: number): string {
  return `At a reach of ${reach}, far senders add up or links are marginal, so a stable MIS is unlikely. Try --graph near:4.`;
}
