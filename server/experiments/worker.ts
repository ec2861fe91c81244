import type { MessagePort } from 'node:worker_threads';
import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { graphForTrial } from '../../shared/beeping/graph/generators.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import { evaluate } from '../formats/algorithms/load.ts';
import { withProblem } from '../formats/algorithms/problem.ts';
import { recordOffline } from '../formats/recordings/write.ts';
import type { HallDescription } from '../hall/hall.ts';
import { runRoomTrial } from '../hall/trial.ts';
import { recordTrial, runTrial } from '../simulator/trial.ts';
import type { Condition, Environment } from './conditions.ts';
import type { PlannedStudy, PlannedTrial } from './experiment.ts';
import { senseRoomModel } from './modelled-study.ts';
import { type Outcome, outcomeOf } from './outcome.ts';
import { provenance } from './provenance.ts';

interface Job {
  trials: PlannedTrial[];
  /** Memory that is shared with a progress bar. */
  slot: Int32Array;
}

/** Each file is evaluated once in a thread, which keeps its code warm. */
const evaluated = new Map<string, Algorithm>();

export async function trials(job: Job): Promise<Trial[]> {
  const results: Trial[] = [];
  for (const trial of job.trials) results.push(await run(trial, job));
  return results;
}

/** Spares the main thread the names of a million members. */
export async function outcomes(job: Job): Promise<Outcome[]> {
  return (await trials(job)).map(outcomeOf);
}

export async function record({ trials: [first], slot, path }: Job & { path: string }) {
  const { condition, seed } = first!;
  const trial = { ...trialOf(condition, seed), graph: graphForTrial(condition.graph!, seed) };
  recordOffline(path, trial, (write) =>
    recordTrial(trial, (entry) => {
      write(entry);
      if (entry.type === 'slot') slot[0] = entry.slot;
    }),
  );
}

/** Posts `[doneSlots, slots]` as it goes. */
export async function study(job: { study: PlannedStudy; path: string; progress: MessagePort }) {
  const { environment, baseSeed, request } = job.study;
  await senseRoomModel(
    { ...describeRoom(environment), seed: baseSeed },
    request,
    job.path,
    (...counts) => job.progress.postMessage(counts),
  );
}

function trialOf({ rules, source, problem, hold, slots: maxSlots }: Condition, seed: number) {
  if (source && !evaluated.has(source.hash)) evaluated.set(source.hash, evaluate(source));
  const algorithm = source ? evaluated.get(source.hash)! : findAlgorithm(rules.algorithm);
  return {
    algorithm: withProblem(algorithm, problem),
    settings: { ...rules, hold, maxSlots },
    seed,
  };
}

async function run({ condition, seed, baseSeed }: PlannedTrial, job: Job): Promise<Trial> {
  const { graph, room } = condition;
  const trial = trialOf(condition, seed);
  const showSlot = (slot: number) => void Atomics.store(job.slot, 0, slot);
  if (!room) return runTrial({ ...trial, graph: graphForTrial(graph!, seed) }, showSlot);
  const description = describeRoom(condition);
  const inHall = { ...trial, description, hallSeed: baseSeed, overlay: graph, provenance };
  return (await runRoomTrial(inHall)).trial;
}

function describeRoom({
  room,
  noise,
  noiseDb,
  profile,
  volume,
  reach,
}: Environment): HallDescription {
  const { description } = room!;
  return {
    ...description,
    noise: noise ?? description.noise,
    noiseDb: noiseDb ?? description.noiseDb,
    profile: profile ?? description.profile,
    volume: volume ?? description.volume,
    reach: reach ?? description.reach,
  };
}
