import {
  type Graph,
  graphOf,
  neighboursOf,
  numberedNames,
} from '../../../shared/beeping/graph/graph.ts';
import { hopsFrom } from '../../../shared/beeping/graph/hops.ts';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import { inputsOf } from '../../../shared/beeping/model/inputs.ts';
import {
  type Demands,
  RuleError,
  requireAssumptions,
} from '../../../shared/beeping/model/rules.ts';
import { type Random, randomStream } from '../../../shared/random.ts';
import type { IdealTrial, TrialSettings } from '../../simulator/trial.ts';
import type { SmallGraph } from './small-graphs.ts';

/** What the adversary does to the nodes. */
export interface Schedule {
  /** By node. With `beep`, node 0 starts, and the others sleep until they hear a beep. */
  wakeSlots: readonly number[] | 'beep';
  crashes: readonly { node: number; slot: number }[];
  arbitraryStart: boolean;
}

/** All that decides one trial. */
export interface Case extends SmallGraph, Schedule {
  seed: number;
  /** The stable streak that it must reach. */
  hold: number;
}

/** Each kind of schedule, in words. */
export const ADVERSARIES = {
  together: 'a common start',
  staggered: 'staggered wake-ups',
  adversarial: 'one side waking just after the other, or long after',
  beep: 'waking by beep',
  crash: 'crashes',
  arbitrary: 'arbitrary starts',
};
export type Adversary = keyof typeof ADVERSARIES;

/** Whether to try crashes. Left out, they are tried unless the algorithm halts or says that it bears none. */
export interface Exercise {
  crashes?: boolean;
}

const MAX_SLOTS = 20_000;

/** From within an algorithm's first steps to long after it has finished on a small graph. */
const SPANS = [2, 4, 8, 16, 64, 256];

export function plainSchedule(nodeCount: number): Schedule {
  return { wakeSlots: Array(nodeCount).fill(0), crashes: [], arbitraryStart: false };
}

/** Those that the algorithm's own assumptions allow, by the same rules as in any run. */
export function adversariesFor(algorithm: Algorithm, exercise: Exercise): Adversary[] {
  function bears(demands: Partial<Demands>, rules = {}): boolean {
    try {
      requireAssumptions({ algorithm: algorithm.name, ...rules }, algorithm, {
        firstNodeCount: 2,
        ...demands,
      });
      return true;
    } catch (error) {
      if (error instanceof RuleError) return false;
      throw error;
    }
  }
  const allowed: Record<Adversary, boolean> = {
    together: true,
    staggered: bears({ startsApart: true }),
    adversarial: bears({ startsApart: true }),
    beep: bears({ startsApart: true }, { wake: 'beep' }),
    crash: (exercise.crashes ?? algorithm.bearsCrashes ?? true) && bears({ crashes: true }),
    arbitrary: bears({}, { arbitraryStart: true }),
  };
  return (Object.keys(allowed) as Adversary[]).filter((adversary) => allowed[adversary]);
}

export function drawSchedule(adversary: Adversary, graph: SmallGraph, random: Random): Schedule {
  const { nodeCount } = graph;
  const plain = plainSchedule(nodeCount);
  const below = (count: number) => Math.floor(random() * count);
  const span = SPANS[below(SPANS.length)]!;
  const nodes = [...Array(nodeCount).keys()];
  switch (adversary) {
    case 'staggered':
      return { ...plain, wakeSlots: nodes.map(() => below(span)) };
    case 'adversarial': {
      const delay = 1 + below(span);
      const inTurn = below(3) === 0 && delay <= 8;
      return { ...plain, wakeSlots: nodes.map((node) => delay * (inTurn ? node : below(2))) };
    }
    case 'beep':
      return isConnected(graph) ? { ...plain, wakeSlots: 'beep' } : plain;
    case 'crash': {
      const survivor = below(nodeCount);
      const doomed = nodes.filter(
        (node) => node !== survivor && below(Math.min(3, nodeCount - 1)) === 0,
      );
      return { ...plain, crashes: doomed.map((node) => ({ node, slot: 1 + below(2 * span) })) };
    }
    default:
      return { ...plain, arbitraryStart: adversary === 'arbitrary' };
  }
}

/** By its list of edges, which the many cases on one graph share. */
const graphs = new WeakMap<SmallGraph['edges'], Graph>();

function graphFor({ nodeCount, edges }: SmallGraph): Graph {
  if (!graphs.has(edges)) graphs.set(edges, graphOf(numberedNames(nodeCount), edges));
  return graphs.get(edges)!;
}

export function isConnected(small: SmallGraph): boolean {
  const graph = graphFor(small);
  return hopsFrom([0], (node) => neighboursOf(graph, node)).size === small.nodeCount;
}

/** The case in the terms of `sim`, which therefore repeats it. */
export function trialOf(tried: Case, algorithm: Algorithm): IdealTrial {
  const { wakeSlots, crashes, arbitraryStart, seed, hold } = tried;
  const listOf = (entries: string[]) => entries.join() || undefined;
  const input = inputsFor(tried, algorithm);
  // A problem may have no solution once every node with an input is gone, as distances with no source.
  const [spared] = Object.keys(input ?? {});
  const settings: TrialSettings = {
    algorithm: algorithm.name,
    wake:
      wakeSlots === 'beep'
        ? 'beep'
        : listOf(wakeSlots.flatMap((slot, node) => (slot > 0 ? `${node}@${slot}` : []))),
    crash: listOf(
      crashes.flatMap(({ node, slot }) => (String(node) === spared ? [] : `${node}@${slot}`)),
    ),
    arbitraryStart: arbitraryStart || undefined,
    input,
    hold,
    maxSlots: MAX_SLOTS,
  };
  return { graph: graphFor(tried), algorithm, settings, seed };
}

function inputsFor({ nodeCount, seed }: Case, { problem }: Algorithm): TrialSettings['input'] {
  if (!problem?.drawInputs) return undefined;
  const random = randomStream(seed, 'inputs');
  const inputs = problem.drawInputs(nodeCount, (count) => Math.floor(random() * count));
  return inputsOf(
    inputs.flatMap((input, node) => (input === null ? [] : [[String(node), input] as const])),
  );
}
