import { z } from 'zod';
import { algorithms, findAlgorithm } from '../algorithms/registry.ts';
import { generateGraph } from '../graph/generators.ts';
import type { Graph } from '../graph/graph.ts';
import { InputError } from '../input-error.ts';
import type { Algorithm } from '../model/algorithm.ts';
import { checked } from '../model/checked.ts';
import { runRulesSchema } from '../model/rules.ts';
import { type Summary, summarize, trialSeeds } from './summary.ts';
import { runTrial, type TrialSettings } from './trial.ts';

export const MAX_TRIALS = 1_000_000;
export const MAX_SLOTS = 10_000_000;

const slots = z.int().min(1).max(MAX_SLOTS).optional();

const settingsSchema = z.strictObject({
  ...runRulesSchema.shape,
  seed: z.int().nonnegative().default(1),
  trials: z.int().min(1).max(MAX_TRIALS).default(1),
  hold: slots,
  maxSlots: slots,
  perNode: z.boolean().optional(),
});

/**
 * What to simulate.
 * @example const ring: Simulation = { algorithm: 'room', graph: 'ring:30', trials: 10 };
 */
export interface Simulation extends Omit<TrialSettings, 'algorithm'> {
  algorithm: string | Algorithm;
  /** A graph, or a generator such as `disk:100,0.2`, which is drawn anew for each trial. */
  graph: string | Graph;
  seed?: number;
  trials?: number;
}

export function checkSettings(input: unknown): TrialSettings & { seed: number; trials: number } {
  const parsed = settingsSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(
    ({ path, message }) => `${path.join('.') || 'settings'}: ${message}`,
  );
  throw new InputError(`${faults.join('. ')}.`);
}

export function graphForTrial(graph: string | Graph, seed: number): Graph {
  return typeof graph === 'string' ? generateGraph(graph, seed) : graph;
}

/**
 * Runs trials on the ideal medium, in this thread. The result equals that of `beeproom sim`.
 * @example const { slots } = simulate({ algorithm: 'room', graph: 'ring:30', trials: 10 });
 */
export function simulate({ algorithm: choice, graph, ...rest }: Simulation): Summary {
  const algorithm = chosenAlgorithm(choice);
  if (typeof graph !== 'string') checkGraph(graph);
  const settings = checkSettings({ ...rest, algorithm: algorithm.name });
  return summarize(
    trialSeeds(settings.seed, settings.trials).map((seed) =>
      runTrial({ graph: graphForTrial(graph, seed), algorithm, settings, seed }),
    ),
  );
}

function chosenAlgorithm(choice: Simulation['algorithm'] | undefined): Algorithm {
  if (typeof choice === 'string') return findAlgorithm(choice);
  if (choice?.run && choice.parameters) {
    return algorithms.includes(choice) ? choice : checked(choice);
  }
  throw new InputError('algorithm: Give a name, or the result of defineAlgorithm.');
}

function checkGraph(graph: Graph | undefined): void {
  if (!graph?.offsets) {
    throw new InputError('graph: Give a generator such as "ring:30", or the result of buildGraph.');
  }
  if (new Set(graph.names).size < graph.names.length) {
    throw new InputError(
      'graph: Two nodes have the same name. Results name nodes, so give each its own.',
    );
  }
}
