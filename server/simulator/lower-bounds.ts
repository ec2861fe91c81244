import { findAlgorithm } from '../../shared/beeping/algorithms/registry.ts';
import { buildGraph, type Graph, numberedNames } from '../../shared/beeping/graph/graph.ts';
import type { RunRules } from '../../shared/beeping/model/rules.ts';
import { median } from '../../shared/statistics.ts';
import { summarize, trialSeeds } from './summary.ts';
import { planTrial, runTrial, startTrial, type TrialSettings } from './trial.ts';

/** One size of a scenario: the figure under the adversary, and the same figure in the control. */
interface Comparison {
  nodes: number;
  effect: number;
  control: number;
}

export interface Scenario {
  name: string;
  explanation: string;
  effect: string;
  control: string;
  /** Values of the construction's k. */
  sizes: number[];
  maxSize: number;
  measure(k: number, seed: number, trials: number): Comparison;
}

/** A graph under construction, made of groups of nodes that wake together. */
class Construction {
  readonly #wakeSlots: number[] = [];
  readonly #edges: [number, number][] = [];

  clique(size: number, wakeSlot: number): number[] {
    const nodes = Array.from({ length: size }, () => this.#wakeSlots.push(wakeSlot) - 1);
    this.connect(nodes, nodes);
    return nodes;
  }

  /** Joins each earlier node to each later one. */
  connect(earlier: number[], later: number[]): void {
    for (const a of earlier) for (const b of later) if (a < b) this.#edges.push([a, b]);
  }

  graph(): Graph {
    return buildGraph(numberedNames(this.#wakeSlots.length), this.#edges);
  }

  start(settings: TrialSettings, graph: Graph, seed: number) {
    const trial = { graph, algorithm: findAlgorithm(settings.algorithm), settings, seed };
    const plans = planTrial(trial).map((plan, node) => ({
      ...plan,
      wakeSlot: this.#wakeSlots[node]!,
    }));
    return startTrial(trial, plans);
  }
}

const PART_SIZE = 16;
const U_SIZE = 3;
/** With N = 4 and c = 1, Algorithm 1 listens for four slots before it can first beep. */
const FALSE_BOUND = { algorithm: 'known-size', sizeBound: 4, set: { c: 1 }, experiment: true };
const FIRST_BEEP_SLOT = 4;

/** The paper's case 1: cliques C_i of k parts each, and cliques U_j joined to every part j. */
function firstJoinInU(k: number, seed: number, trials: number, wakeSlotOfC: (i: number) => number) {
  const construction = new Construction();
  const cs = Array.from({ length: k - 1 }, (_, i) =>
    construction.clique(k * PART_SIZE, wakeSlotOfC(i)),
  );
  const us = Array.from({ length: k }, (_, j) => {
    const u = construction.clique(U_SIZE, FIRST_BEEP_SLOT);
    for (const c of cs) construction.connect(c.slice(j * PART_SIZE, (j + 1) * PART_SIZE), u);
    return u;
  }).flat();
  const graph = construction.graph();
  const joinSlots = trialSeeds(seed, trials).map((trialSeed) => {
    const { scorer, step } = construction.start(FALSE_BOUND, graph, trialSeed);
    while (!us.some((node) => scorer.referee.states[node] === 'mis')) step();
    return scorer.slot - FIRST_BEEP_SLOT;
  });
  return { nodes: graph.names.length, slots: median(joinSlots) };
}

const delay: Scenario = {
  name: 'delay',
  explanation:
    'Case 1. Algorithm 1 gets a false size bound. k - 1 large cliques wake one slot apart, and their din holds back k small cliques, of which one needs a member of its own. The figure is the median slot in which the first small clique gets one.',
  effect: 'slots, woken in turn',
  control: 'slots, woken together',
  sizes: [4, 8, 16],
  maxSize: 24,
  measure(k, seed, trials) {
    const { nodes, slots } = firstJoinInU(k, seed, trials, (i) => i);
    return { nodes, effect: slots, control: firstJoinInU(k, seed, trials, () => 0).slots };
  },
};

const wrongDecision: Scenario = {
  name: 'wrong-decision',
  explanation:
    "Case 2. k pairs wake one slot apart, each joined to the k/4 pairs before it. Without wake-on-beep, Algorithm 2 takes its neighbours' first beeps for announcements. The figure is the share of trials that never reach an MIS.",
  effect: '% wrong, deaf sleepers',
  control: '% wrong, wake-on-beep',
  sizes: [20, 40, 80],
  maxSize: 1000,
  measure(k, seed, trials) {
    const construction = new Construction();
    const pairs = Array.from({ length: k }, (_, j) => construction.clique(2, j));
    pairs.forEach((pair, j) => {
      construction.connect(pairs.slice(Math.max(0, j - Math.floor(k / 4)), j).flat(), pair);
    });
    const graph = construction.graph();
    const percentWrong = (without: RunRules['without']) => {
      const rules = {
        algorithm: 'collision-detect',
        without,
        experiment: true,
        hold: 10,
        maxSlots: 2000,
      };
      const failed = trialSeeds(seed, trials).filter((trialSeed) => {
        const { scorer, step, result } = construction.start(rules, graph, trialSeed);
        while (!scorer.over) step();
        return result().slots === null;
      });
      return (100 * failed.length) / trials;
    };
    return { nodes: 2 * k, effect: percentWrong(['wake-on-beep']), control: percentWrong([]) };
  },
};

const pairs: Scenario = {
  name: 'pairs',
  explanation:
    'k disjoint pairs run Feedback. Each pair needs the same few slots on average, yet the slowest pair takes time that grows with log n. The figures are means.',
  effect: 'slots, whole graph',
  control: 'slots, one node',
  sizes: [1, 4, 16, 64, 256],
  maxSize: 100_000,
  measure(k, seed, trials) {
    const construction = new Construction();
    for (let pair = 0; pair < k; pair++) construction.clique(2, 0);
    const settings = { algorithm: 'feedback', hold: 1 };
    const trial = { graph: construction.graph(), algorithm: findAlgorithm('feedback'), settings };
    const { slots, decisionSlots } = summarize(
      trialSeeds(seed, trials).map((trialSeed) => runTrial({ ...trial, seed: trialSeed })),
    );
    return { nodes: 2 * k, effect: slots.mean!, control: decisionSlots.mean! };
  },
};

/** The constructions behind the lower bounds of Afek et al. */
export const scenarios: readonly Scenario[] = [delay, wrongDecision, pairs];
