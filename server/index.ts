export { algorithms } from '../shared/beeping/algorithms/registry.ts';
export { buildGraph, type Graph } from '../shared/beeping/graph/graph.ts';
export {
  type Action,
  awaitSilence,
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
  sleepFor,
} from '../shared/beeping/model/action.ts';
export {
  type Algorithm,
  type AlgorithmState,
  type Assumption,
  anyState,
  defineAlgorithm,
  log2,
  type NodeContext,
  type Slots,
  sizeBoundFor,
} from '../shared/beeping/model/algorithm.ts';
export type { Input } from '../shared/beeping/model/inputs.ts';
export {
  type CheckedNodes,
  defineProblem,
  type Flaws,
  type Output,
  type Problem,
} from '../shared/beeping/model/problem.ts';
export type { NodeState } from '../shared/beeping/model/state.ts';
export type { ChannelCounts } from '../shared/beeping/records/recording.ts';
export type { RunView } from '../shared/beeping/records/run-view.ts';
export type { Repair } from '../shared/beeping/referee/repair-watch.ts';
export { InputError } from '../shared/input-error.ts';
export type { Seed } from '../shared/random.ts';
export type { Figures, Times } from '../shared/spread.ts';
export {
  type RoomSummary,
  type Simulation,
  type SlotView,
  type Summary,
  simulate,
  type Trial,
} from './library/simulate.ts';
export { type SimulatedRoom, startSimulatedRoom } from './library/simulated-room.ts';
export type { SimulatedRun } from './library/simulated-run.ts';
