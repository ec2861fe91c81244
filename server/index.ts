export { algorithms } from '../shared/algorithms/registry.ts';
export { buildGraph, type Graph } from '../shared/graph/graph.ts';
export { InputError } from '../shared/input-error.ts';
export {
  type Action,
  BEEP,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
} from '../shared/model/action.ts';
export {
  type Algorithm,
  defineAlgorithm,
  type NodeContext,
  type Slots,
} from '../shared/model/algorithm.ts';
export type { Trial } from '../shared/referee/trial-scorer.ts';
export { type Simulation, simulate } from '../shared/simulation/simulate.ts';
export type { Summary } from '../shared/simulation/summary.ts';
export { type SimulatedRoom, startSimulatedRoom } from './library/simulated-room.ts';
