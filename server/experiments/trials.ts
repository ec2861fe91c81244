import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { graphForTrial } from '../../shared/beeping/graph/generators.ts';
import type { Graph } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import type { Trial } from '../../shared/beeping/referee/trial-scorer.ts';
import type { Seed } from '../../shared/random.ts';
import { evaluate, type LoadedAlgorithm } from '../formats/algorithms/load.ts';
import { type ProblemChoice, withProblem } from '../formats/algorithms/problem.ts';
import { recordOffline } from '../formats/recordings/write.ts';
import type { LoadedRoom } from '../formats/settings/room-file.ts';
import type { HallDescription } from '../hall/hall.ts';
import type { CheckedSettings } from '../simulator/settings.ts';
import { trialSeeds } from '../simulator/summary.ts';
import { IDEAL_LIMITS, ROOM_LIMITS, runTrial } from '../simulator/trial.ts';
import type { Condition, Environment } from './conditions.ts';

export interface PlannedTrial {
  /** Its place in the experiment, by which the journal knows it. */
  index: number;
  condition: Condition;
  seed: Seed;
  /** The seed from which `seed` was drawn. The room model draws its room from this one. */
  baseSeed: Seed;
}

interface PlayOptions {
  /** Stands in for the condition's, which can only be built in or from a file. */
  algorithm?: Algorithm;
  /** Gets the recording. On the ideal medium, that makes the trial much slower. */
  write?(record: RunRecord): void;
  onSlot?(slot: number): void;
}

/** Each file is evaluated once in a thread, which keeps its code warm. */
const evaluated = new Map<string, Algorithm>();

/** The trials of one algorithm, as `sim`, `sweep` and `simulate` ask for them. */
export function trialsOf(
  { source, imposed: problem }: LoadedAlgorithm & { imposed?: ProblemChoice },
  settings: CheckedSettings,
  { graph, size, room }: { graph?: string | Graph; size?: number; room?: LoadedRoom },
): PlannedTrial[] {
  const limits = room ? ROOM_LIMITS : IDEAL_LIMITS;
  const { hold = limits.hold, maxSlots: slots = limits.maxSlots, ...rules } = settings;
  const labels = {
    algorithm: rules.algorithm,
    graph: typeof graph === 'string' ? graph : undefined,
    size,
  };
  const condition = { labels, rules, source, problem, graph, room, hold, slots };
  return planTrials([condition], [settings.seed], settings.trials);
}

/** Conditions take turns, so that a room that changes over time favours none of them. */
export function planTrials(
  conditions: Condition[],
  seeds: Seed[],
  repeats: number,
): PlannedTrial[] {
  return seeds
    .flatMap((baseSeed) => trialSeeds(baseSeed, repeats).map((seed) => ({ seed, baseSeed })))
    .flatMap((drawn) => conditions.map((condition) => ({ ...drawn, condition })))
    .map((trial, index) => ({ ...trial, index }));
}

/** Plays any offline trial, in this thread. One in the room model gives a promise. */
export function playTrial(
  { condition, seed, baseSeed }: PlannedTrial,
  { algorithm = algorithmOf(condition), write, onSlot }: PlayOptions = {},
): Trial | Promise<Trial> {
  const { rules, hold, slots: maxSlots, graph, room } = condition;
  const trial = { algorithm, settings: { ...rules, hold, maxSlots }, seed };
  function onRecord(record: RunRecord): void {
    write?.(record);
    if (record.type === 'slot') onSlot?.(record.slot);
  }
  if (room) {
    const description = describeRoom(condition);
    const setting = { ...trial, description, hallSeed: baseSeed, overlay: graph };
    // The room model takes longer to load than a small ideal trial takes to play.
    return import('./room-trials.ts').then(({ playInRoom }) => playInRoom(setting, onRecord));
  }
  const ideal = { ...trial, graph: graphForTrial(graph!, seed) };
  return write ? recordOffline(ideal, onRecord) : runTrial(ideal, onSlot);
}

export function describeRoom({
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

function algorithmOf({ rules, source, problem }: Condition): Algorithm {
  if (source && !evaluated.has(source.hash)) evaluated.set(source.hash, evaluate(source));
  const algorithm = source ? evaluated.get(source.hash)! : findAlgorithm(rules.algorithm);
  return withProblem(algorithm, problem);
}
