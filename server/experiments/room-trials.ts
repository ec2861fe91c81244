import { isDeepStrictEqual } from 'node:util';
import type { Graph } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { planNodes } from '../../shared/beeping/model/planning.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Seed } from '../../shared/random.ts';
import { loadRoom, type RoomChoice } from '../formats/settings/room-file.ts';
import { chosenOverlay, devicesOnTime, type RoomTrial, runRoomTrial } from '../hall/trial.ts';
import type { CheckedSettings } from '../simulator/settings.ts';
import { summarize, trialSeeds } from '../simulator/summary.ts';
import { provenance } from './provenance.ts';

export interface RoomTrials {
  room: RoomChoice;
  overlay?: string | Graph;
  algorithm: Algorithm;
  settings: CheckedSettings;
}

/** Lets the caller see each trial's records, or its end. */
type AroundTrial = (
  play: (write?: (record: RunRecord) => void) => Promise<RoomTrial>,
  trial: { index: number; seed: Seed },
) => Promise<RoomTrial>;

/** Each trial is a demo of its own, with the same devices on the same seats. */
export async function runRoomTrials(
  { room: source, overlay, algorithm, settings }: RoomTrials,
  around: AroundTrial,
) {
  const { description, count } = await loadRoom(source);
  const hallSeed = settings.seed;
  // A roll call takes a while, so mistakes are looked for first.
  const graph = overlay === undefined ? undefined : chosenOverlay(overlay, description, hallSeed);
  const names = graph?.names ?? devicesOnTime(description).map(String);
  planNodes({ rules: settings, algorithm, medium: 'room-model', names, seed: hallSeed });

  const runs: RoomTrial[] = [];
  const notes = new Set<string>();
  for (const [index, seed] of trialSeeds(hallSeed, settings.trials).entries()) {
    const setting = { description, hallSeed, seed, algorithm, settings, overlay, provenance };
    const play: Parameters<AroundTrial>[0] = async (write) => {
      const { trial, hall } = await runRoomTrial(setting, write);
      if (overlay === undefined) {
        const { measured, reach } = await hall.time.run(hall.room.facts());
        if (measured?.settles === false) notes.add(unlikelyAt(reach));
      }
      return trial;
    };
    runs.push(await around(play, { index, seed }));
  }
  const { positions, readyAfterS } = runs[0]!;
  return {
    ...summarize(runs),
    devices: count,
    readyAfterS,
    positions,
    notes: [...notes],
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
