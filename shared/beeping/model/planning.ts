import { lazyStream } from '../../random.ts';
import type { Algorithm } from './algorithm.ts';
import { resolveParameters } from './parameters.ts';
import type { NodePlan } from './plan.ts';
import { type Demands, grantsOf, RuleError, type RunRules, requireAssumptions } from './rules.ts';
import {
  changesGraph,
  edgeEvents,
  eventSlots,
  inputsByNode,
  lastUnplannedSlot,
  memberSlots,
  wakeSlots,
} from './schedule.ts';

/**
 * A node is told of a beep in a slot that it could not hear, since silence is what promotes it. But where
 * beeps are relayed, a guessed one would mislead the whole graph. And in Algorithms 1 and 3 one beep restarts a long
 * wait, or costs a whole step. Algorithm 1 then needs twice the slots with 30 phones.
 */
const TOLD_OF_SILENCE = {
  problems: ['leader-election', 'distance'],
  algorithms: ['known-size', 'wake-on-beep'],
};

export interface RunSetting {
  rules: RunRules;
  /** One that `needsRoom` only stands for another, which a room chooses. */
  algorithm: Algorithm & { needsRoom?: true };
  medium: 'ideal' | 'room-model' | 'simulated' | 'acoustic';
  /** Of the nodes that the run begins with. */
  names: readonly string[];
  /** Of their places in a chosen graph. */
  graphNames?: readonly string[];
  seed: string | number;
}

/** Gives each node its plan. Every run on every medium begins here, so this is where rules are checked. */
export function planNodes(run: RunSetting): NodePlan[] {
  const { rules, medium, names, seed } = run;
  if (medium === 'ideal' && run.algorithm.needsRoom) {
    throw new RuleError(
      'algorithm',
      `${run.algorithm.name} is chosen by a room's devices. Give a room, or name an algorithm such as levels.`,
    );
  }
  if ((medium === 'room-model' || medium === 'acoustic') && (rules.miss || rules.falseAlarm)) {
    throw new RuleError(
      rules.miss ? 'miss' : 'falseAlarm',
      'By sound, errors come from the room alone. Give miss and false-alarm rates on the ideal or the simulated medium.',
    );
  }
  requireGraphCanChange(run);
  const wakes = wakeSlots(rules.wake ?? 'together', run, lazyStream(seed, 'wake'));
  if ((medium === 'ideal' || medium === 'room-model') && wakes.every((slot) => slot === null)) {
    throw new RuleError(
      'wake',
      'No node would ever wake: only a live room has a host to wake them.',
    );
  }
  const joins = eventSlots(rules.join, run, lazyStream(seed, 'join'), 'join');
  const crashes = eventSlots(rules.crash, run, lazyStream(seed, 'crash'), 'crash');
  const plan = planner(run, {
    startsApart: wakes.some((slot) => slot === null || slot !== wakes[0]),
    joinsLate: [...joins.values()].some((slot) => slot > 0),
    crashes: crashes.size + memberSlots(rules.crash, names).length > 0,
    changesGraph: changesGraph(rules),
  });
  const plans = wakes.map((wakeSlot, node) =>
    plan(`${seed}/${node}`, joins.get(node) ?? 0, wakeSlot, crashes.get(node) ?? null),
  );
  for (const [node, input] of inputsByNode(rules, run)) plans[node]!.input = input;
  return plans;
}

/** Plans a latecomer, or a new life of a node. */
export function planLateNode(
  run: RunSetting,
  { index, life, firstSlot }: { index: number; life: number; firstSlot: number },
): NodePlan {
  const plan = planner(run, { nodeCount: Math.max(run.names.length, index + 1), joinsLate: true });
  return plan(`${run.seed}/${index}/${life}`, firstSlot, firstSlot, null);
}

/** The slot of the last wake, join, crash or change of the graph. Throws as `planNodes` does. */
export function lastEventSlot(run: RunSetting): number {
  return planNodes(run).reduce(
    (last, plan) => Math.max(last, plan.firstSlot, plan.wakeSlot ?? 0, plan.crashSlot ?? 0),
    lastUnplannedSlot(run.rules, run.names),
  );
}

function requireGraphCanChange(run: RunSetting): void {
  const { rules, medium } = run;
  if (rules.move && medium !== 'ideal') {
    throw new RuleError(
      'move',
      'Nodes wander only in the offline simulator. In a room file, use events that move a device.',
    );
  }
  if (rules.moveSlots && rules.move === undefined) {
    throw new RuleError(
      'moveSlots',
      'This says for how long the nodes move. Give their speed too, with move.',
    );
  }
  if (edgeEvents(rules, run).length > 0 && (medium === 'room-model' || medium === 'acoustic')) {
    throw new RuleError(
      rules.link ? 'link' : 'unlink',
      'Edges can be linked and unlinked only on the ideal or the simulated medium, and not by sound.',
    );
  }
}

function planner({ rules, algorithm, names }: RunSetting, demands: Partial<Demands>) {
  const { repeat = 1, arbitraryStart = false } = rules;
  const parameters = resolveParameters(algorithm, rules.set);
  requireAssumptions(rules, algorithm, { firstNodeCount: names.length, ...demands });
  const grants = grantsOf(rules, algorithm, names.length);
  const isToldOfSilence =
    TOLD_OF_SILENCE.problems.includes(algorithm.problem?.name ?? '') ||
    TOLD_OF_SILENCE.algorithms.includes(algorithm.name);
  return (
    seed: string,
    firstSlot: number,
    wakeSlot: number | null,
    crashSlot: number | null,
  ): NodePlan => ({
    algorithm: algorithm.name,
    parameters,
    seed,
    grants,
    firstSlot,
    wakeSlot,
    crashSlot,
    repeat,
    arbitraryStart,
    unheard: isToldOfSilence ? undefined : 'beep-unless-member',
  });
}
