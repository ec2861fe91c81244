import { type Graph, linksIn } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { ChangingGraph } from '../../shared/beeping/model/changing-graph.ts';
import { channelNoise } from '../../shared/beeping/model/channel-noise.ts';
import { MemberCrashes } from '../../shared/beeping/model/member-crashes.ts';
import type { NodePlan } from '../../shared/beeping/model/plan.ts';
import { planNodes } from '../../shared/beeping/model/planning.ts';
import type { RunRules } from '../../shared/beeping/model/rules.ts';
import { changesGraph } from '../../shared/beeping/model/schedule.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { neighbourhoodsOf } from '../../shared/beeping/referee/neighbourhoods.ts';
import {
  type Trial,
  type TrialLimits,
  TrialScorer,
  withNotes,
} from '../../shared/beeping/referee/trial-scorer.ts';
import { InputError } from '../../shared/input-error.ts';
import type { Seed } from '../../shared/random.ts';
import { idealMedium, type OfflineMedium } from './ideal-medium.ts';
import { Network } from './network.ts';
import { OfflineRun } from './offline-run.ts';

export const IDEAL_LIMITS: TrialLimits = { hold: 1000, maxSlots: 20_000 };
/** A slot of samples costs a million times what an ideal one does, so trials are kept short. */
export const ROOM_LIMITS: TrialLimits = { hold: 20, maxSlots: 1000 };

export interface TrialSettings extends RunRules, Partial<TrialLimits> {
  /** Lists each node's figures in the result. */
  perNode?: boolean;
}

/** One trial on the ideal medium. */
export interface IdealTrial {
  graph: Graph;
  algorithm: Algorithm;
  settings: TrialSettings;
  seed: Seed;
}

export function planTrial({ graph, algorithm, settings, seed }: IdealTrial): NodePlan[] {
  if (graph.names.length === 0) throw new InputError('The graph has no nodes.');
  return planNodes({ rules: settings, algorithm, medium: 'ideal', names: graph.names, seed });
}

/** What the quick loop and the recorded one share. */
function setUp(trial: IdealTrial, plans: NodePlan[]) {
  const { graph, algorithm, settings, seed } = trial;
  const { hold = IDEAL_LIMITS.hold, maxSlots = IDEAL_LIMITS.maxSlots } = settings;
  const { names } = graph;
  const crashes = new MemberCrashes({ rules: settings, names, seed });
  const scorer = new TrialScorer({ hold, maxSlots }, algorithm.problem, { rules: settings, names });
  const changing = changesGraph(settings)
    ? new ChangingGraph(graph, { rules: settings, names, seed })
    : undefined;
  let carry = idealMedium(graph);
  // A graph that stays is carried directly, which the engine can optimize better.
  const medium: OfflineMedium = changing ? (beeping, heard) => carry(beeping, heard) : carry;
  return {
    nodes: { algorithm, names, plans, crashes },
    medium: withNoise(medium, trial, plans),
    /** Call it as each slot begins. Gives the graph if it is another from now on. */
    changeGraph(): Graph | undefined {
      const changed = changing?.changeAt(scorer.slot);
      if (changed) carry = idealMedium(changed);
      return changed;
    },
    scorer,
    result: () =>
      withNotes(scorer.result(seed, settings.perNode, names), [
        ...crashes.notes,
        ...(changing?.notes ?? []),
      ]),
  };
}

/** A trial in the quick loop, to be stepped until its scorer says that it is over. */
export function startTrial(trial: IdealTrial, plans = planTrial(trial)) {
  const { nodes, medium, changeGraph, scorer, result } = setUp(trial, plans);
  scorer.setGraph(neighbourhoodsOf(trial.graph));
  const network = new Network(nodes, medium, scorer);
  const states = () => scorer.referee.states;
  const neighboursOf = (node: number) => scorer.referee.neighbours.of(node);
  function step(): void {
    const changed = changeGraph();
    if (changed) scorer.setGraph(neighbourhoodsOf(changed));
    for (const member of nodes.crashes.dueAt(scorer.slot, states, neighboursOf))
      network.crash(member);
    network.step();
  }
  return { scorer, step, result, hasEnded: () => scorer.eventsOver && network.hasEnded };
}

/** `onSlot` is told how many slots are done. */
export function runTrial(trial: IdealTrial, onSlot?: (slots: number) => void): Trial {
  const { scorer, step, result } = startTrial(trial);
  while (!scorer.over) {
    step();
    onSlot?.(scorer.slot);
  }
  return result();
}

/** The same trial on a phone's code, which is slower and writes the records of a live run. */
export function recordTrial(trial: IdealTrial, write: (record: RunRecord) => void): Trial {
  const { nodes, medium, changeGraph, scorer, result } = setUp(trial, planTrial(trial));
  const graph = { clique: false, links: linksIn(trial.graph) };
  const run = new OfflineRun({ ...nodes, graph }, (record) => {
    scorer.add(record);
    write(record);
  });
  const heard = new Uint8Array(nodes.names.length);
  for (let slot = 0; !scorer.over; slot++) {
    const changed = changeGraph();
    if (changed) run.setGraph(slot, { clique: false, links: linksIn(changed) });
    medium(
      Uint8Array.from(run.players, (player) => Number(player.beeps(slot))),
      heard,
    );
    for (const [node, player] of run.players.entries()) {
      player.finish({ sent: true, heard: heard[node] === 1 });
    }
    run.closeSlot(slot, 0);
  }
  return result();
}

function withNoise(
  medium: OfflineMedium,
  { settings, seed }: IdealTrial,
  plans: NodePlan[],
): OfflineMedium {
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
