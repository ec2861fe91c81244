import type { Action } from './action.ts';
import type { Input } from './inputs.ts';
import { type Output, PROBLEMS, type Problem } from './problem.ts';
import type { AlgorithmSource } from './source.ts';
import type { NodeState } from './state.ts';

export const ALGORITHM_STATES = ['inactive', 'competing', 'mis'] as const satisfies NodeState[];
/**
 * What an algorithm can set `node.state` to.
 * @example const state: AlgorithmState = 'mis';
 */
export type AlgorithmState = (typeof ALGORITHM_STATES)[number];

export const ASSUMPTIONS = [
  'size-bound',
  'slot-number',
  'sender-detection',
  'wake-on-beep',
  'common-start',
] as const;

/**
 * What an algorithm may need beyond the plain beeping model.
 * @example const needs: Assumption[] = ['sender-detection', 'common-start'];
 */
export type Assumption = (typeof ASSUMPTIONS)[number];

/**
 * Yields actions. Each `yield` answers whether the node heard a beep.
 * @example function* isQuiet(): Slots<boolean> { return !(yield listenFor(4)); }
 */
export type Slots<Result = void> = Generator<Action, Result, boolean>;

/**
 * All that an algorithm can see. Reading what it does not assume throws.
 * @example const tossCoin = (node: NodeContext) => node.chance(1 / 2);
 */
export interface NodeContext {
  state: AlgorithmState;
  /** Its answer, where the problem is not an MIS. */
  output: Output;
  /** What this node was told before it started. Null if it was told nothing. */
  readonly input: Input;
  /** Which of the algorithm's `steps` it is at. */
  step?: string;
  /** The slot of the next action. Assumes `slot-number`. */
  readonly slot: number;
  /** The slots that have passed since this node woke. */
  readonly age: number;
  /** N, an upper bound on the number of nodes. Assumes `size-bound`. */
  readonly sizeBound: number;
  /** Asks a self-stabilizing algorithm to draw its first state at random. */
  readonly arbitraryStart: boolean;
  /** This node's device hears nothing while it beeps. Only if the algorithm `bearsHalfDuplex`. */
  readonly halfDuplex?: boolean;
  chance(probability: number): boolean;
  /** A uniform whole number from 0 to `count` - 1. */
  below(count: number): number;
}

/** A number that `--set` can change. It is a whole one if `default`, `min` and `max` all are. */
export interface Parameter {
  description: string;
  default: number;
  min: number;
  max: number;
  multipleOf?: number;
  /** Any value but 0 makes the algorithm halt, and so needs a common start. */
  halts?: boolean;
}

/**
 * A beeping algorithm: what one node does, and what it assumes.
 * @example const first: Algorithm = algorithms[0];
 */
export interface Algorithm<Name extends string = string> {
  name: string;
  title: string;
  summary: string;
  assumes: readonly Assumption[];
  /** Left out, a maximal independent set. */
  problem?: Problem;
  /** In order: the name that `node.step` takes, and what the dashboard says of it. */
  steps?: Record<string, string>;
  source?: AlgorithmSource;
  /** Decisions are final, so nothing repairs a crash. */
  halts?: boolean;
  /** False if it does not halt, and yet a crash can leave it wrong for good. `check` then tries none. */
  bearsCrashes?: boolean;
  /** Honours `arbitraryStart`, and recovers from it. */
  selfStabilizing?: boolean;
  /** Assumes `sender-detection`, but has rules for the few nodes that are `halfDuplex`. */
  bearsHalfDuplex?: boolean;
  parameters: Record<Name, Parameter>;
  /** A rough count of slots to a stable MIS. */
  expectedSlots(nodeCount: number, parameters: Record<Name, number>): number;
  /** What each state means, for the owner of a phone. */
  states: Record<NodeState, string>;
  /** One node's life. It starts as `competing`, and stays silent once this returns. */
  run(node: NodeContext, parameters: Record<Name, number>): Slots;
}

type Defaulted = 'title' | 'summary' | 'assumes' | 'parameters' | 'expectedSlots';

type Definition<Name extends string> = Omit<
  Algorithm<Name>,
  Defaulted | 'states' | 'problem' | 'source'
> &
  Partial<Pick<Algorithm<Name>, Defaulted>> & {
    problem?: keyof typeof PROBLEMS | Problem;
    states?: Partial<Record<AlgorithmState, string>>;
  };

const STATE_SENTENCES: Record<NodeState, string> = {
  asleep: 'Your phone is asleep and has not started yet.',
  inactive: 'Your phone heard a neighbour, so it stays out of the contest.',
  competing: 'Your phone is beeping at random to try to become a leader.',
  mis: 'Your phone won: it leads the phones that can hear it.',
  away: 'Your phone is out of this run.',
};

/**
 * Completes a definition. Only `name` and `run` are required.
 * @example const shout = defineAlgorithm({ name: 'shout', *run() { yield BEEP; } });
 */
export function defineAlgorithm<Name extends string = never>(
  definition: Definition<Name>,
): Algorithm<Name> {
  const { problem } = definition;
  // An unknown name is kept, for `checkDefinition` to refuse.
  const known =
    (typeof problem === 'string' && PROBLEMS[problem]) || (problem as Problem | undefined);
  return {
    title: definition.name,
    summary: '',
    assumes: [],
    parameters: {} as Record<Name, Parameter>,
    expectedSlots: (nodeCount) => log2(sizeBoundFor(nodeCount)) ** 3,
    ...definition,
    problem: known,
    states: { ...STATE_SENTENCES, ...(known?.check && goalSentences(known)), ...definition.states },
  };
}

function goalSentences({ goal }: Problem): Record<AlgorithmState, string> {
  return { inactive: goal, competing: goal, mis: goal };
}

/**
 * The first state of an arbitrary start.
 * @example if (node.arbitraryStart) node.state = anyState(node);
 */
export function anyState(node: NodeContext): AlgorithmState {
  return ALGORITHM_STATES[node.below(ALGORITHM_STATES.length)]!;
}

/**
 * The paper's log: base 2, and rounded up, since rounding down lets neighbours both join.
 * @example const phases = log2(node.sizeBound);
 */
export function log2(value: number): number {
  return Math.ceil(Math.log2(value));
}

/**
 * The default N: a power of two, and at least 16 so that small rooms still get long phases.
 * @example const bound = sizeBoundFor(100);
 */
export function sizeBoundFor(nodeCount: number): number {
  return Math.max(16, 2 ** log2(nodeCount));
}
