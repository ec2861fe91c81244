import { z } from 'zod';
import { hopsFrom } from '../graph/hops.ts';
import type { Input } from './inputs.ts';

export const outputSchema = z.union([z.number(), z.string().max(40), z.boolean(), z.null()]);

/**
 * A node's answer to the problem. Null until it has one.
 * @example const colour: Output = 3;
 */
export type Output = number | string | boolean | null;

type Edge = readonly [number, number];

/**
 * What is wrong with the outputs. The dashboard marks it. With nothing listed, they are right.
 * @example const flaws: Flaws = { conflicts: [[0, 1]], unsolved: [2] };
 */
export interface Flaws {
  conflicts?: readonly Edge[];
  unsolved?: readonly number[];
}

/**
 * What a check knows of the nodes beside their outputs, in the same order.
 * @example const sourcesOf = ({ inputs, names }: CheckedNodes) => names.filter((_, node) => inputs[node]);
 */
export interface CheckedNodes {
  inputs: readonly Input[];
  names: readonly string[];
}

/**
 * What an algorithm is meant to achieve.
 * @example const problem: Problem = defineProblem({ name: 'anything', check: () => true });
 */
export interface Problem {
  name: string;
  /** What a solution is called, as in "a stable colouring". */
  title: string;
  /** One sentence for the audience. */
  goal: string;
  /** Gets the nodes that are present; an edge holds two places in `outputs`. An MIS has none. */
  check?(outputs: readonly Output[], edges: readonly Edge[], nodes: CheckedNodes): boolean | Flaws;
  /** For `beeproom check`: draws an input for each node. `below(n)` gives a whole number under n. */
  drawInputs?(nodeCount: number, below: (count: number) => number): (number | string | null)[];
}

/**
 * Completes a problem of your own. Only `name` and `check` are required.
 * @example const agreement = defineProblem({ name: 'agreement', check: (all) => all.every((one) => one !== null && one === all[0]) });
 */
export function defineProblem(
  definition: Pick<Problem, 'name'> & Required<Pick<Problem, 'check'>> & Partial<Problem>,
): Problem {
  return { title: definition.name, goal: '', ...definition };
}

/** The referee judges this one from the states, a change at a time. */
export const MIS: Problem = {
  name: 'mis',
  title: 'MIS',
  goal: 'No two members are neighbours, and everyone else has a member next door.',
};

const colouring = defineProblem({
  name: 'colouring',
  goal: 'Every node has a colour, and no neighbour has the same.',
  check: (colours, edges) => ({
    conflicts: edges.filter(([a, b]) => colours[a] !== null && colours[a] === colours[b]),
    unsolved: [...colours.keys()].filter((node) => colours[node] === null),
  }),
});

const leaderElection = defineProblem({
  name: 'leader-election',
  title: 'leader',
  goal: 'Each connected group has exactly one leader.',
  check(outputs, edges) {
    const groupOf = connectedGroups(outputs.length, edges);
    const leaders = new Int32Array(outputs.length);
    for (const [node, output] of outputs.entries()) {
      if (output === 'leader') leaders[groupOf(node)]!++;
    }
    const isUnsolved = (node: number) =>
      outputs[node] === 'leader' ? leaders[groupOf(node)]! > 1 : leaders[groupOf(node)] === 0;
    return { unsolved: [...outputs.keys()].filter(isUnsolved) };
  },
});

const distance = defineProblem({
  name: 'distance',
  title: 'set of distances',
  goal: 'Every node knows how many hops it is from the nearest source.',
  check(outputs, edges, { inputs }) {
    const neighbours = outputs.map((): number[] => []);
    for (const [a, b] of edges) {
      neighbours[a]!.push(b);
      neighbours[b]!.push(a);
    }
    const sources = [...inputs.keys()].filter((node) => inputs[node]);
    // Nodes that all know nothing are no solution, even with nothing to know.
    if (sources.length === 0) return { unsolved: [...outputs.keys()] };
    const hops = hopsFrom(sources, (node) => neighbours[node]!);
    return {
      unsolved: [...outputs.keys()].filter((node) => outputs[node] !== (hops.get(node) ?? null)),
    };
  },
  drawInputs(nodeCount, below) {
    const source = below(nodeCount);
    return Array.from({ length: nodeCount }, (_, node) => (node === source ? 1 : null));
  },
});

export const PROBLEMS = { mis: MIS, colouring, 'leader-election': leaderElection, distance };

export function builtInProblem(name: string): Problem | undefined {
  return Object.values(PROBLEMS).find((problem) => problem.name === name);
}

/** Union-find. Gives for each node the one that stands for its group. */
function connectedGroups(nodeCount: number, edges: readonly Edge[]): (node: number) => number {
  const parents = Int32Array.from({ length: nodeCount }, (_, node) => node);
  function rootOf(node: number): number {
    for (; parents[node] !== node; node = parents[node]!) parents[node] = parents[parents[node]!]!;
    return node;
  }
  for (const [a, b] of edges) parents[rootOf(a)] = rootOf(b);
  return rootOf;
}
