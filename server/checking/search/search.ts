import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { edgesOf } from '../../../shared/beeping/graph/graph.ts';
import { type Random, randomStream } from '../../../shared/random.ts';
import { mean } from '../../../shared/statistics.ts';
import { type Adversary, type Case, drawSchedule, plainSchedule } from './cases.ts';
import type { Examiner, Failure } from './examiner.ts';
import { type Edge, graphsUpTo, type SmallGraph } from './small-graphs.ts';

export const SMALL_NODES = 5;

/** A fault that shows once in 200 trials on a pair then escapes once in 20,000 checks. */
const PAIR_TRIALS = 2000;

/** Dense, sparse, long and lopsided. No degree is over 31, which is the most that `colours` bears. */
const AWKWARD = [
  'clique:8',
  'clique:32',
  'star:9',
  'star:32',
  'path:16',
  'ring:7',
  'ring:31',
  'pairs:32',
  'grid:5x5',
  'tree:24',
  'regular:20,3',
  'gnp:24,0.5',
  'disk:32,0.3',
];

/** The same for every file, so that their figures can be compared. */
export const RANKING = {
  graphs: ['clique:30', 'ring:30', 'grid:6x6', 'disk:100,0.15'],
  trials: 25,
};

/** Most trials are short, so that there can be many. One in ten is long, to catch a late relapse. */
const HOLDS = { short: 50, long: 1000, oneIn: 10 };

/** Of the work. The awkward graphs get the rest. */
const SMALL_SHARE = 0.55;

/** Means from slot 0 to the stable streak, on the graphs of the ranking. */
export interface Costs {
  slots: number;
  beepsPerNode: number;
  listensPerNode: number;
}

export interface SearchPlan {
  adversaries: readonly Adversary[];
  /** In the examiner's units. Every kind of case is tried, however little this is. */
  work: number;
  seed: number;
}

/** Looks for a failure, in the smallest cases first. */
export function search(
  examiner: Examiner,
  plan: SearchPlan,
): { failure: Failure } | { failure?: undefined; costs: Costs } {
  for (const tried of casesOf(plan, examiner)) {
    const { failure } = examiner.examine(tried);
    if (failure) return { failure };
  }
  return measure(examiner, plan.seed);
}

function* casesOf({ adversaries, work, seed }: SearchPlan, examiner: Examiner): Generator<Case> {
  const random = randomStream(seed, 'check');
  function* againstEach(graphs: readonly SmallGraph[]) {
    for (const graph of graphs) {
      for (const adversary of adversaries) {
        const hold = random() * HOLDS.oneIn < 1 ? HOLDS.long : HOLDS.short;
        const schedule = drawSchedule(adversary, graph, random);
        yield { hold, seed: drawSeed(random), ...graph, ...schedule };
      }
    }
  }
  const small = graphsUpTo(SMALL_NODES);
  const pair = small.filter(({ nodeCount, edges }) => nodeCount === 2 && edges.length === 1);
  yield* againstEach(small);
  for (let trial = 0; trial < PAIR_TRIALS; trial++) yield* againstEach(pair);
  while (examiner.work < SMALL_SHARE * work) yield* againstEach(small);
  do yield* againstEach([...AWKWARD.map((spec) => drawn(spec, drawSeed(random))), ...BRIDGED]);
  while (examiner.work < work);
}

function measure(examiner: Examiner, firstSeed: number): ReturnType<typeof search> {
  const trials = [];
  for (const spec of RANKING.graphs) {
    for (let trial = 0; trial < RANKING.trials; trial++) {
      const seed = firstSeed + trial;
      const graph = drawn(spec, seed);
      const outcome = examiner.examine({
        ...graph,
        ...plainSchedule(graph.nodeCount),
        hold: HOLDS.short,
        seed,
      });
      if (outcome.failure) return outcome;
      trials.push(outcome.figures());
    }
  }
  return {
    costs: {
      slots: mean(trials.map(({ totalSlots }) => totalSlots!)),
      beepsPerNode: mean(trials.map(({ beepsPerNode }) => beepsPerNode)),
      listensPerNode: mean(trials.map(({ listensPerNode }) => listensPerNode)),
    },
  };
}

export function drawSeed(random: Random): number {
  return Math.floor(1e6 * random());
}

function drawn(spec: string, seed: number): SmallGraph {
  const graph = generateGraph(spec, seed);
  return { nodeCount: graph.names.length, edges: edgesOf(graph) };
}

/** Two copies of a graph, with an edge between their nodes 0. */
function bridged(spec: string): SmallGraph {
  const { nodeCount, edges } = drawn(spec, 0);
  const copy = edges.map(([a, b]): Edge => [a + nodeCount, b + nodeCount]);
  return { nodeCount: 2 * nodeCount, edges: [...edges, ...copy, [0, nodeCount]] };
}

const BRIDGED = ['clique:8', 'star:12'].map(bridged);

export const AWKWARD_KINDS = AWKWARD.length + BRIDGED.length;
