import { type Graph, linksIn } from '../graph/graph.ts';
import { InputError } from '../input-error.ts';
import type { Algorithm } from '../model/algorithm.ts';
import { channelNoise } from '../model/channel-noise.ts';
import type { NodePlan } from '../model/plan.ts';
import { planNodes } from '../model/planning.ts';
import type { RunRules } from '../model/rules.ts';
import type { RunRecord } from '../protocol/recording.ts';
import { neighbourhoodsOf } from '../referee/neighbourhoods.ts';
import { type Trial, type TrialLimits, TrialScorer } from '../referee/trial-scorer.ts';
import { idealMedium, type OfflineMedium } from './ideal-medium.ts';
import { Network } from './network.ts';
import { OfflineRun } from './offline-run.ts';

export const IDEAL_LIMITS: TrialLimits = { hold: 1000, maxSlots: 20_000 };

export interface TrialSettings extends RunRules, Partial<TrialLimits> {
  /** Lists each node's figures in the result. */
  perNode?: boolean;
}

/** One trial on the ideal medium. */
export interface IdealTrial {
  graph: Graph;
  algorithm: Algorithm;
  settings: TrialSettings;
  seed: number;
}

export function planTrial({ graph, algorithm, settings, seed }: IdealTrial): NodePlan[] {
  if (graph.names.length === 0) throw new InputError('The graph has no nodes.');
  return planNodes({ rules: settings, algorithm, medium: 'ideal', names: graph.names, seed });
}

export function networkFor(trial: IdealTrial, plans = planTrial(trial)): Network {
  const scorer = scorerFor(trial.settings);
  scorer.setGraph(neighbourhoodsOf(trial.graph));
  return new Network(trial.algorithm, plans, noisyMedium(trial, plans), scorer);
}

export function runTrial(trial: IdealTrial, network = networkFor(trial)): Trial {
  while (!network.scorer.over) network.step();
  return network.scorer.result(trial.seed, trial.settings.perNode, trial.graph.names);
}

/** The same trial on a phone's code, which is slower and writes the records of a live run. */
export function recordTrial(trial: IdealTrial, write: (record: RunRecord) => void): Trial {
  const { graph, algorithm, settings, seed } = trial;
  const { names } = graph;
  const plans = planTrial(trial);
  const medium = noisyMedium(trial, plans);
  const scorer = scorerFor(settings);
  const setting = { algorithm, names, plans, graph: { clique: false, links: linksIn(graph) } };
  const run = new OfflineRun(setting, (record) => {
    scorer.add(record);
    write(record);
  });
  const heard = new Uint8Array(names.length);
  for (let slot = 0; !scorer.over; slot++) {
    medium(
      Uint8Array.from(run.players, (player) => Number(player.beeps(slot))),
      heard,
    );
    for (const [node, player] of run.players.entries())
      player.finish({ sent: true, heard: heard[node] === 1 });
    run.closeSlot(slot, 0);
  }
  return scorer.result(seed, settings.perNode);
}

function scorerFor({ hold = IDEAL_LIMITS.hold, maxSlots = IDEAL_LIMITS.maxSlots }: TrialSettings) {
  return new TrialScorer({ hold, maxSlots });
}

function noisyMedium({ graph, settings, seed }: IdealTrial, plans: NodePlan[]): OfflineMedium {
  const medium = idealMedium(graph);
  if (!settings.miss && !settings.falseAlarm) return medium;
  const noise = channelNoise(settings, seed);
  let slot = 0;
  return (beeping, heard) => {
    medium(beeping, heard);
    for (let node = 0; node < heard.length; node++) {
      if (slot >= plans[node]!.firstSlot) heard[node] = noise(node, heard[node] === 1) ? 1 : 0;
    }
    slot++;
  };
}
