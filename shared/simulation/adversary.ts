import { z } from 'zod';
import { type Algorithm, sizeBoundFor } from '../algorithms/algorithm.ts';
import { resolveParameters } from '../algorithms/parameters.ts';
import { findAlgorithm } from '../algorithms/registry.ts';
import { InputError } from '../input-error.ts';
import type { NodePlan } from '../node/plan.ts';
import { type Random, randomStream } from '../random.ts';
import { eventSlots, wakeSlots } from './schedule.ts';

const probability = z.number().min(0).max(1);

/** The algorithm of a run and what the adversary does to it, offline or live. */
export const runRulesSchema = z.object({
  algorithm: z.string(),
  set: z.record(z.string(), z.number()).optional(),
  /** together, staggered[:SLOTS], beep[:NAME,...], host, or NAME@SLOT,... */
  wake: z.string().optional(),
  /** NAME@SLOT or PERCENT%@SLOT, with commas between. So is `join`. */
  crash: z.string().optional(),
  join: z.string().optional(),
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

type Seed = string | number;

/** What a run does that an algorithm may not be made for. */
interface Strain {
  nodeCount: number;
  startsApart: boolean;
  joinsLate: boolean;
  crashes: boolean;
}

export function planNodes(
  rules: RunRules,
  names: readonly string[],
  seed: Seed,
  algorithm = findAlgorithm(rules.algorithm),
): NodePlan[] {
  const wakes = wakeSlots(rules.wake ?? 'together', names, randomStream(seed, 'wake'));
  const joins = eventSlots(rules.join, names, randomStream(seed, 'join'), 'join');
  const crashes = eventSlots(rules.crash, names, randomStream(seed, 'crash'), 'crash');
  const plan = planner(rules, algorithm, names.length, {
    nodeCount: names.length,
    startsApart: wakes.some((slot) => slot === null || slot !== wakes[0]),
    joinsLate: [...joins.values()].some((slot) => slot > 0),
    crashes: crashes.size > 0,
  });
  return wakes.map((wakeSlot, node) =>
    plan(`${seed}/${node}`, joins.get(node) ?? 0, wakeSlot, crashes.get(node) ?? null),
  );
}

/** Plans a latecomer, or a new life of a node. `names` are the nodes that the run began with. */
export function planLateNode(
  rules: RunRules,
  names: readonly string[],
  seed: Seed,
  { index, life, firstSlot }: { index: number; life: number; firstSlot: number },
): NodePlan {
  const plan = planner(rules, findAlgorithm(rules.algorithm), names.length, {
    nodeCount: Math.max(names.length, index + 1),
    startsApart: false,
    joinsLate: true,
    crashes: false,
  });
  return plan(`${seed}/${index}/${life}`, firstSlot, firstSlot, null);
}

/**
 * Adds missed beeps and false alarms. Call it once a slot for each node, from its first slot on.
 * Each node has its own stream, so the order of the nodes does not matter.
 */
export function channelNoise(
  { miss = 0, falseAlarm = 0 }: Pick<RunRules, 'miss' | 'falseAlarm'>,
  seed: Seed,
): (node: number, heard: boolean) => boolean {
  if (miss === 0 && falseAlarm === 0) return (_, heard) => heard;
  const streams: Random[] = [];
  return (node, heard) => {
    streams[node] ??= randomStream(seed, `noise/${node}`);
    const draw = streams[node]();
    return heard ? draw >= miss : draw < falseAlarm;
  };
}

function planner(rules: RunRules, algorithm: Algorithm, firstNodeCount: number, strain: Strain) {
  const { name, assumes } = algorithm;
  const { repeat = 1, arbitraryStart = false, without = [] } = rules;
  const parameters = resolveParameters(algorithm, rules.set);
  const sizeBound = rules.sizeBound ?? sizeBoundFor(firstNodeCount);
  if (arbitraryStart && !algorithm.selfStabilizing) {
    throw new InputError(`${name} is not self-stabilizing, so it has no arbitrary start.`);
  }
  const broken = brokenAssumption({ ...rules, set: parameters, sizeBound }, algorithm, strain);
  if (broken && !rules.experiment) {
    throw new InputError(
      `${name} ${broken}. To see what happens, ask for an experiment (--experiment).`,
    );
  }

  const grants = {
    sizeBound: assumes.includes('size-bound') ? sizeBound : null,
    slotNumber: assumes.includes('slot-number'),
    senderDetection: assumes.includes('sender-detection') && !without.includes('sender-detection'),
    wakeOnBeep:
      (assumes.includes('wake-on-beep') || wakesByBeep(rules)) && !without.includes('wake-on-beep'),
  };
  return (
    seed: string,
    firstSlot: number,
    wakeSlot: number | null,
    crashSlot: number | null,
  ): NodePlan => ({
    algorithm: name,
    parameters,
    seed,
    grants,
    firstSlot,
    wakeSlot,
    crashSlot,
    repeat,
    arbitraryStart,
    unheard: 'beep-unless-member',
  });
}

function wakesByBeep({ wake = '' }: RunRules): boolean {
  return /^\s*beep(:|\s*$)/.test(wake);
}

function brokenAssumption(
  rules: RunRules & Required<Pick<RunRules, 'set' | 'sizeBound'>>,
  { assumes, halts, parameters }: Algorithm,
  { nodeCount, startsApart, joinsLate, crashes }: Strain,
): string | undefined {
  const stopsEarly = Object.entries(parameters).some(
    ([name, { halts }]) => halts && rules.set[name],
  );
  const withheld = rules.without?.find((assumption) => assumes.includes(assumption));
  if (withheld) return `assumes ${withheld}, which this run withholds`;
  if (assumes.includes('size-bound') && rules.sizeBound < nodeCount) {
    return `assumes at most ${rules.sizeBound} nodes, but there are ${nodeCount}`;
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
  return undefined;
}
