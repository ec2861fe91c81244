import type { Output } from '../../shared/beeping/model/problem.ts';
import type { NodeState } from '../../shared/beeping/model/state.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { outputAt, stateAt } from '../../shared/beeping/records/slot-columns.ts';
import type { Trial as ScoredTrial } from '../../shared/beeping/referee/trial-scorer.ts';
import type { Seed } from '../../shared/random.ts';
import { summarizeRoom } from '../experiments/room-trials.ts';
import { type PlannedTrial, playTrial, trialsOf } from '../experiments/trials.ts';
import { type LoadedRoom, loadRoom, type RoomChoice } from '../formats/settings/room-file.ts';
import { checkSettings } from '../simulator/settings.ts';
import { type Summary as Summarized, summarize } from '../simulator/summary.ts';
import type { TrialSettings } from '../simulator/trial.ts';
import {
  type AlgorithmChoice,
  type Choices,
  chosenAlgorithm,
  chosenGraph,
  chosenInputs,
  optionsOf,
} from './inputs.ts';

/**
 * One slot of a trial, as it ended.
 * @example simulate({ algorithm: 'room', graph: 'ring:9', onSlot: (slot: SlotView) => console.log(slot.beeped) });
 */
export interface SlotView {
  seed: Seed;
  slot: number;
  states: Record<string, NodeState>;
  outputs: Record<string, Output>;
  beeped: string[];
  /** The nodes at which the channel held a beep. */
  heard: string[];
  valid: boolean;
  stableAtSlot: number | null;
}

/**
 * What to simulate.
 * @example const ring: Simulation = { algorithm: 'room', graph: 'ring:30', trials: 10 };
 */
export interface Simulation<
  Choice extends AlgorithmChoice = AlgorithmChoice,
  Given extends Seed = number,
> extends Choices<Choice>,
    Omit<TrialSettings, 'algorithm' | 'set' | 'input'> {
  seed?: Given;
  trials?: number;
  /** Makes a trial some fifty times slower. */
  onSlot?(slot: SlotView): void;
}

/**
 * What one trial came to.
 * @example const [{ slots, mis }]: Trial[] = simulate({ algorithm: 'room', graph: 'ring:9' }).runs;
 */
export type Trial<Given extends Seed = number> = Omit<ScoredTrial, 'seed'> & {
  seed: Given | number;
};

/**
 * The trials of a simulation, and figures over them.
 * @example const summary: Summary = simulate({ algorithm: 'room', graph: 'ring:9' });
 */
export type Summary<Given extends Seed = number> = Omit<Summarized, 'runs'> & {
  runs: Trial<Given>[];
};

/**
 * The trials of a simulation in the room model, and figures over them.
 * @example const { readyAfterS, runs }: RoomSummary = await simulate({ algorithm: 'auto', room: 12 });
 */
export type RoomSummary = ReturnType<typeof summarizeRoom>;

type InRoom = { room: RoomChoice };

/**
 * Runs trials in this thread, with the result of `beeproom sim`. With `room`, it gives a promise.
 * @example const { slots } = simulate({ algorithm: 'room', graph: 'ring:30', trials: 10 });
 */
export function simulate<const Choice extends AlgorithmChoice>(
  simulation: Simulation<Choice, Seed> & InRoom,
): Promise<RoomSummary>;
export function simulate<const Choice extends AlgorithmChoice, Given extends Seed = number>(
  simulation: Simulation<Choice, Given>,
): Summary<Given>;
export function simulate(simulation: Simulation<AlgorithmChoice, Seed> & Partial<InRoom>): unknown {
  const {
    algorithm: choice,
    graph,
    radius,
    format,
    columns,
    room,
    onSlot,
    ...rest
  } = optionsOf(simulation);
  const algorithm = chosenAlgorithm(choice);
  const settings = checkSettings({
    ...rest,
    algorithm: algorithm.name,
    input: chosenInputs(simulation),
  });
  const chosen = room !== undefined && graph === undefined ? undefined : chosenGraph(simulation);
  const plan = (room?: LoadedRoom) => trialsOf(algorithm, settings, { graph: chosen, room });
  const play = (trial: PlannedTrial) =>
    playTrial(trial, { algorithm, write: onSlot && slotViewer(trial.seed, onSlot) });
  if (room === undefined) return summarize(plan().map(play) as ScoredTrial[]);
  return loadRoom(room).then(async (loaded) => {
    const runs: ScoredTrial[] = [];
    for (const trial of plan(loaded)) runs.push(await play(trial));
    return summarizeRoom(loaded, runs);
  });
}

function slotViewer(seed: Seed, onSlot: (slot: SlotView) => void) {
  const names: string[] = [];
  return (record: RunRecord) => {
    if (record.type === 'node') names[record.seat] = record.name;
    if (record.type !== 'slot') return;
    const { valid, stableAtSlot } = record.verdict;
    onSlot({
      seed,
      slot: record.slot,
      states: Object.fromEntries(names.map((name, node) => [name, stateAt(record, node)])),
      outputs: Object.fromEntries(names.map((name, node) => [name, outputAt(record, node)])),
      beeped: names.filter((_, node) => record.actions[node] === 'b'),
      heard: names.filter((_, node) => record.heard[node] === '1'),
      valid,
      stableAtSlot,
    });
  };
}
