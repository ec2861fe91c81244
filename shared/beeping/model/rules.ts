import { z } from 'zod';
import { InputError, type Mistake } from '../../input-error.ts';
import { type Algorithm, sizeBoundFor } from './algorithm.ts';
import { inputSchema } from './inputs.ts';
import type { NodePlan } from './plan.ts';

const probability = z.number().min(0).max(1);

/** The algorithm of a run and what the adversary does to it, on any medium. */
export const runRulesSchema = z.object({
  algorithm: z.string(),
  set: z.record(z.string(), z.number()).optional(),
  /** By the name of a node, or of its place in the graph. */
  input: z.record(z.string(), inputSchema).optional(),
  /** together, staggered[:SLOTS], beep[:NAME,...], host, or NAME@SLOT,... */
  wake: z.string().optional(),
  /** NAME@SLOT, PERCENT%@SLOT or member@SLOT, with commas between. `join` takes the first two. */
  crash: z.string().optional(),
  join: z.string().optional(),
  /** NAME--NAME@SLOT, with commas between: an edge appears, or goes, as that slot begins. */
  link: z.string().optional(),
  unlink: z.string().optional(),
  /** How far each node of a disk graph moves in a slot. The square has sides of 1. */
  move: z.number().min(0).max(1).optional(),
  /** The nodes come to rest after so many slots. */
  moveSlots: z.int().min(1).max(10_000_000).optional(),
  miss: probability.optional(),
  falseAlarm: probability.optional(),
  repeat: z
    .int()
    .min(1)
    .max(99)
    .refine((count) => count % 2 === 1, 'A majority needs an odd number of repeats')
    .optional(),
  arbitraryStart: z.boolean().optional(),
  /** Below 4, a member of `known-size` can be silent for as long as its neighbours wait. */
  sizeBound: z.int().min(4).max(1e9).optional(),
  without: z.array(z.enum(['sender-detection', 'wake-on-beep'])).optional(),
  /** Runs even though an assumption of the algorithm is broken. */
  experiment: z.boolean().optional(),
});

export type RunRules = z.infer<typeof runRulesSchema>;

/** A mistake in a run's rules. A file that holds them can point at the rule. */
export class RuleError extends InputError {
  readonly rule: keyof RunRules;

  constructor(rule: keyof RunRules, message: string, mistake?: Mistake) {
    super(message, { mistake });
    this.rule = rule;
  }
}

/** What a run, or the host during it, asks of an algorithm that it may not be made for. */
export interface Demands {
  /** How many nodes the run began with, and how many it has. */
  firstNodeCount: number;
  nodeCount?: number;
  startsApart?: boolean;
  joinsLate?: boolean;
  crashes?: boolean;
  changesGraph?: boolean;
}

/** What the algorithm assumes and the rules do not withhold. */
export function grantsOf(
  rules: RunRules,
  { assumes }: Algorithm,
  nodeCount = 0,
): NodePlan['grants'] {
  const { without = [], sizeBound = sizeBoundFor(nodeCount) } = rules;
  return {
    sizeBound: assumes.includes('size-bound') ? sizeBound : null,
    slotNumber: assumes.includes('slot-number'),
    senderDetection: assumes.includes('sender-detection') && !without.includes('sender-detection'),
    wakeOnBeep:
      (assumes.includes('wake-on-beep') || wakesByBeep(rules)) && !without.includes('wake-on-beep'),
  };
}

export function requireAssumptions(rules: RunRules, algorithm: Algorithm, demands: Demands): void {
  const { name, selfStabilizing } = algorithm;
  if (rules.arbitraryStart && !selfStabilizing) {
    throw new RuleError(
      'algorithm',
      `${name} is not self-stabilizing, so it has no arbitrary start.`,
    );
  }
  const broken = !rules.experiment && brokenAssumption(rules, algorithm, demands);
  if (!broken) return;
  const advice = 'To see what happens, ask for an experiment (--experiment).';
  throw new RuleError('algorithm', `${name} ${broken}. ${advice}`, {
    kind: 'broken-assumption',
    breach: broken,
  });
}

function wakesByBeep({ wake = '' }: RunRules): boolean {
  return /^\s*beep(:|\s*$)/.test(wake);
}

function brokenAssumption(rules: RunRules, algorithm: Algorithm, demands: Demands) {
  const { assumes, halts, parameters } = algorithm;
  const { firstNodeCount, nodeCount = firstNodeCount, startsApart, joinsLate, crashes } = demands;
  const { sizeBound } = grantsOf(rules, algorithm, firstNodeCount);
  const stopsEarly = Object.entries(parameters).some(
    ([name, parameter]) => parameter.halts && (rules.set?.[name] ?? parameter.default),
  );
  const withheld = rules.without?.find((assumption) => assumes.includes(assumption));
  if (withheld) return `assumes ${withheld}, which this run withholds`;
  if (sizeBound !== null && sizeBound < nodeCount) {
    return `assumes at most ${sizeBound} nodes, but there are ${nodeCount}`;
  }
  if ((assumes.includes('common-start') || stopsEarly) && (startsApart || joinsLate)) {
    return 'assumes that all nodes start in the same slot';
  }
  if (assumes.includes('wake-on-beep') && joinsLate) {
    return 'assumes that the first beep wakes every neighbour, and a late joiner misses it';
  }
  if (!assumes.includes('wake-on-beep') && wakesByBeep(rules)) {
    return 'is made for a model in which a beep wakes nobody';
  }
  if ((halts || stopsEarly) && crashes) return 'halts, so it cannot replace a member that crashes';
  if ((halts || stopsEarly) && demands.changesGraph)
    return 'halts, so it cannot follow a graph that changes';
  return undefined;
}
