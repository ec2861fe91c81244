import type { MessagePort } from 'node:worker_threads';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import type { Trial } from '../../shared/referee/trial-scorer.ts';
import { ModelledRoom, type RoomDescription } from '../../shared/room-model/room.ts';
import { runRoomTrial } from '../../shared/room-model/trial.ts';
import { graphForTrial } from '../../shared/simulation/simulate.ts';
import { runTrial } from '../../shared/simulation/trial.ts';
import type { Environment } from './conditions.ts';
import type { PlannedStudy, PlannedTrial } from './experiment.ts';
import { senseRoomModel } from './modelled-study.ts';
import { type Outcome, outcomeOf } from './outcome.ts';

export async function trials(planned: PlannedTrial[]): Promise<Trial[]> {
  const results: Trial[] = [];
  for (const trial of planned) results.push(await run(trial));
  return results;
}

/** Spares the main thread the names of a million members. */
export async function outcomes(planned: PlannedTrial[]): Promise<Outcome[]> {
  return (await trials(planned)).map(outcomeOf);
}

/** Posts `[doneSlots, slots]` as it goes. */
export async function study(job: { study: PlannedStudy; path: string; progress: MessagePort }) {
  const { environment, baseSeed, request } = job.study;
  await senseRoomModel(describeRoom(environment, baseSeed), request, job.path, (...counts) =>
    job.progress.postMessage(counts),
  );
}

async function run({ condition, seed, baseSeed }: PlannedTrial): Promise<Trial> {
  const { graph, rules, hold, slots: maxSlots, room: file } = condition;
  const trial = {
    algorithm: findAlgorithm(rules.algorithm),
    settings: { ...rules, hold, maxSlots },
    seed,
  };
  if (!file) return runTrial({ ...trial, graph: graphForTrial(graph!, seed) });
  // Each trial starts from a fresh room, so that its result does not depend on which ran before.
  const room = new ModelledRoom(describeRoom(condition, baseSeed));
  const settings = {
    ...trial.settings,
    steps: file.steps,
    overlay: graph,
    reach: condition.reach ?? file.reach,
  };
  return runRoomTrial(room, await room.calibrate(), { ...trial, settings });
}

function describeRoom({ room, profile, volume }: Environment, seed: number): RoomDescription {
  const { description } = room!;
  return {
    ...description,
    profile: profile ?? description.profile,
    volume: volume ?? description.volume,
    seed,
  };
}
