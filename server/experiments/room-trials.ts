import { isDeepStrictEqual } from 'node:util';
import { canSettle } from '../../shared/calibration/tuning/reach.ts';
import { type Graph, numberedNames } from '../../shared/graph/graph.ts';
import type { Algorithm } from '../../shared/model/algorithm.ts';
import { planNodes } from '../../shared/model/planning.ts';
import { ModelledRoom } from '../../shared/room-model/room.ts';
import { chosenOverlay, type RoomTrial, runRoomTrial } from '../../shared/room-model/trial.ts';
import type { CheckedSettings } from '../../shared/simulation/settings.ts';
import { summarize, trialSeeds } from '../../shared/simulation/summary.ts';
import { loadRoom } from '../formats/settings/room-file.ts';

export interface RoomTrials {
  /** A count of devices, or a room file. */
  room: string | number;
  overlay?: string | Graph;
  algorithm: Algorithm;
  settings: CheckedSettings;
}

type Write = Parameters<typeof runRoomTrial>[3];

/** Lets the caller see each trial's records, or its end. */
type AroundTrial = (
  play: (write?: Write) => Promise<RoomTrial>,
  trial: Parameters<typeof runRoomTrial>[2] & { index: number },
) => Promise<RoomTrial>;

/** One modelled room and one roll call, and then a run for each trial. */
export async function runRoomTrials(
  { room: source, overlay, algorithm, settings }: RoomTrials,
  around: AroundTrial,
) {
  const { description, count, reach = 1, steps } = await loadRoom(source);
  // A roll call takes a while, so mistakes are looked for first.
  const names =
    (overlay && chosenOverlay(overlay, count, settings.seed)?.names) || numberedNames(count);
  planNodes({ rules: settings, algorithm, medium: 'room-model', names, seed: settings.seed });

  const room = new ModelledRoom({ ...description, seed: settings.seed });
  const calibration = await room.calibrate();
  const readyAfterS = room.time.nowS;
  const runs: RoomTrial[] = [];
  for (const [index, seed] of trialSeeds(settings.seed, settings.trials).entries()) {
    const trial = { algorithm, settings: { ...settings, reach, steps, overlay }, seed, index };
    runs.push(await around((write) => runRoomTrial(room, calibration, trial, write), trial));
  }
  const { positions } = runs[0]!;
  const unlikely = `At a reach of ${reach}, far senders add up or links are marginal, so a stable MIS is unlikely. Try --graph near:4.`;
  return {
    ...summarize(runs),
    devices: count,
    readyAfterS,
    positions,
    notes: overlay === undefined && !canSettle(calibration, reach) ? [unlikely] : [],
    // A random graph is laid on the seats afresh for each trial, which moves its nodes.
    runs: runs.map((run) => ({
      ...run,
      positions: isDeepStrictEqual(run.positions, positions) ? undefined : run.positions,
    })),
  };
}
