import type { MessagePort } from 'node:worker_threads';
import { rehearse } from '../../shared/simulation/room-model/rehearsal.ts';
import { ModelledRoom, type RoomDescription } from '../../shared/simulation/room-model/room.ts';
import { graphForTrial } from '../../shared/simulation/simulate.ts';
import { runTrial } from '../../shared/simulation/trial.ts';
import { senseRoomModel } from '../sensing/modelled.ts';
import type { Surroundings } from './conditions.ts';
import type { PlannedStudy, PlannedTrial } from './experiment.ts';
import type { Outcome } from './outcome.ts';

export async function runTrials(trials: PlannedTrial[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const trial of trials) {
    outcomes.push(trial.condition.room ? await inRoomModel(trial) : onIdealMedium(trial));
  }
  return outcomes;
}

/** Posts `[doneSlots, slots]` as it goes. */
export async function runStudy(job: { study: PlannedStudy; path: string; progress: MessagePort }) {
  const { surroundings, baseSeed, request } = job.study;
  await senseRoomModel(describeRoom(surroundings, baseSeed), request, job.path, (...counts) =>
    job.progress.postMessage(counts),
  );
}

function onIdealMedium({ condition, seed }: PlannedTrial): Outcome {
  const { graph, rules, hold, slots: maxSlots } = condition;
  const trial = runTrial(graphForTrial(graph!, seed), { ...rules, hold, maxSlots }, seed);
  const { nodes, slots, mis, hadConflict, beepsPerNode } = trial;
  return { nodes, slots, members: mis.length, hadConflict, beepsPerNode };
}

/** Each trial starts from a fresh room, so that its result does not depend on which ran before. */
async function inRoomModel({ condition, seed, baseSeed }: PlannedTrial): Promise<Outcome> {
  const { graph: overlay, rules, hold, slots: maxSlots } = condition;
  const { steps, reach } = condition.room!;
  const room = new ModelledRoom(describeRoom(condition, baseSeed));
  const settings = { ...rules, hold, maxSlots, steps, overlay, reach: condition.reach ?? reach };
  const { nodes, slots, mis, slotMs, channel } = await rehearse(
    room,
    await room.calibrate(),
    settings,
    seed,
  );
  const { listened, missed, falseAlarms } = channel;
  return { nodes, slots, members: mis.length, slotMs, listened, missed, falseAlarms };
}

function describeRoom({ room, profile, volume }: Surroundings, seed: number): RoomDescription {
  const { description } = room!;
  return {
    ...description,
    profile: profile ?? description.profile,
    volume: volume ?? description.volume,
    seed,
  };
}
