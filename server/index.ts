export { algorithms } from '../shared/algorithms/registry.ts';
export { buildGraph, type Graph } from '../shared/graph/graph.ts';
export { InputError } from '../shared/input-error.ts';
export {
  type Action,
  awaitSilence,
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
  sleepFor,
} from '../shared/model/action.ts';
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
} from '../shared/model/algorithm.ts';
export type { Input } from '../shared/model/inputs.ts';
export {
  type CheckedNodes,
  defineProblem,
  type Flaws,
  type Output,
  type Problem,
} from '../shared/model/problem.ts';
export type { NodeState } from '../shared/model/state.ts';
export type { ChannelCounts } from '../shared/protocol/recording.ts';
export type { RunView } from '../shared/protocol/run-view.ts';
export type { Seed } from '../shared/random.ts';
export type { Repair } from '../shared/referee/repair-watch.ts';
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
