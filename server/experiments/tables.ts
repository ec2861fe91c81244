import { type Rate, rateOf } from '../../shared/files/report/rates.ts';
import { figuresOf, type Times, timesOf } from '../../shared/spread.ts';
import type { Condition } from './conditions.ts';
import type { Experiment } from './experiment.ts';
import type { Outcome } from './outcome.ts';

/** What the trials of one condition came to. */
export interface ConditionSummary {
  labels: Condition['labels'];
  outcomes: Outcome[];
  /** They differ only if a live room gained or lost nodes. */
  nodes: { least: number; most: number };
  failed: Rate;
  /** The slots after which a trial fails. */
  limit: number;
  slots: Times;
  /** Over the trials, the mean decision time of a trial's nodes. */
  decisionSlots: Times;
  /** From slot 0, over the trials that did not fail. Results of the first releases have only the beeps. */
  medianTotalSlots: number | null;
  meanBeepsPerNode: number | null;
  meanListensPerNode: number | null;
  /** Where the graph changes. The first is over the trials in which a change broke the solution. */
  meanRepairSlots: number | null;
  mostDisturbedHops: number | null;
  meanValidWhileChanging: number | null;
  /** Missed beeps and false alarms among the slots listened to, where the medium counts them. */
  wrongSlots?: Rate;
}

type Outcomes = ReadonlyMap<number, Outcome>;

/** Leaves out conditions that have no trial yet. */
export function summarizeConditions(
  { trials }: Pick<Experiment, 'trials'>,
  done: Outcomes,
): ConditionSummary[] {
  const groups = new Map<Condition, Outcome[]>();
  for (const { index, condition } of trials) {
    if (!groups.has(condition)) groups.set(condition, []);
    const outcome = done.get(index);
    if (outcome) groups.get(condition)!.push(outcome);
  }
  return [...groups].flatMap(([{ labels, slots: limit }, outcomes]) => {
    if (outcomes.length === 0) return [];
    const total = (count: (outcome: Outcome) => number | undefined) =>
      outcomes.reduce((sum, outcome) => sum + (count(outcome) ?? 0), 0);
    const finished = (figure: 'totalSlots' | 'beepsPerNode' | 'listensPerNode') =>
      figuresOf(outcomes.map((outcome) => outcome.slots && (outcome[figure] ?? null)));
    const sizes = [...new Set(outcomes.map(({ nodes }) => nodes))];
    const wrong = total(({ missed }) => missed) + total(({ falseAlarms }) => falseAlarms);
    return {
      labels,
      outcomes,
      nodes: { least: Math.min(...sizes), most: Math.max(...sizes) },
      failed: rateOf(
        total(({ slots }) => Number(slots === null)),
        outcomes.length,
      ),
      limit,
      slots: timesOf(outcomes.map(({ slots }) => slots)),
      decisionSlots: timesOf(outcomes.map(({ meanDecisionSlots }) => meanDecisionSlots ?? null)),
      medianTotalSlots: finished('totalSlots').median,
      meanBeepsPerNode: finished('beepsPerNode').mean,
      meanListensPerNode: finished('listensPerNode').mean,
      meanRepairSlots: figuresOf(outcomes.map(({ repairSlots }) => repairSlots || null)).mean,
      mostDisturbedHops: figuresOf(outcomes.map(({ disturbedHops = null }) => disturbedHops)).max,
      meanValidWhileChanging: figuresOf(
        outcomes.map(({ validWhileChanging = null }) => validWhileChanging),
      ).mean,
      wrongSlots:
        outcomes[0]!.listened === undefined
          ? undefined
          : rateOf(
              wrong,
              total(({ listened }) => listened),
            ),
    };
  });
}

export function trialRows(experiment: Experiment, done: Outcomes): object[] {
  const lead = leadingColumns(experiment);
  return experiment.trials.flatMap(({ index, condition, seed, baseSeed }) => {
    const outcome = done.get(index);
    if (!outcome) return [];
    const { slotMs: actualSlotMs, ...figures } = outcome;
    const failed = outcome.slots === null;
    return columns({
      ...lead(condition.labels),
      baseSeed,
      seed,
      failed,
      ...figures,
      ...(actualSlotMs && { actualSlotMs }),
    });
  });
}

export function summaryRows(experiment: Experiment, summaries: ConditionSummary[]): object[] {
  const lead = leadingColumns(experiment);
  const rate = (name: string, { count, rate, interval95 }: Rate) => ({
    [name]: count,
    [`${name}Rate`]: rate,
    [`${name}Low95`]: interval95?.[0],
    [`${name}High95`]: interval95?.[1],
  });
  return summaries.map(({ labels, nodes, failed, slots, decisionSlots, wrongSlots, ...means }) =>
    columns({
      ...lead(labels),
      nodes: nodes.least === nodes.most ? nodes.most : null,
      trials: failed.of,
      ...rate('failed', failed),
      meanSlots: slots.mean,
      medianSlots: slots.median,
      p95Slots: slots.p95,
      maxSlots: slots.max,
      ...(wrongSlots && { listened: wrongSlots.of, ...rate('wrong', wrongSlots) }),
      medianSlotsLow95: slots.median95[0],
      medianSlotsHigh95: slots.median95[1],
      medianDecisionSlots: decisionSlots.median,
      meanBeepsPerNode: means.meanBeepsPerNode,
      meanListensPerNode: means.meanListensPerNode,
      medianTotalSlots: means.medianTotalSlots,
      ...(means.meanValidWhileChanging !== null && {
        meanRepairSlots: means.meanRepairSlots,
        mostDisturbedHops: means.mostDisturbedHops,
        meanValidWhileChanging: means.meanValidWhileChanging,
      }),
    }),
  );
}

/** The labels that any of them has. */
export function labelNames(labelled: readonly Pick<Condition, 'labels'>[]): string[] {
  const names = labelled.flatMap(({ labels }) =>
    Object.keys(labels).filter((name) => labels[name] !== undefined),
  );
  return [...new Set(names)];
}

function leadingColumns({ medium, conditions }: Experiment) {
  const names = labelNames(conditions);
  return (labels: Condition['labels']) => ({
    medium,
    simulated: medium !== 'acoustic',
    ...Object.fromEntries(
      names.map((name) => [
        name,
        Array.isArray(labels[name]) ? labels[name].join(' ') : labels[name],
      ]),
    ),
  });
}

/** Names columns as the export of a recording does: `false_alarms`. */
function columns(row: object): object {
  const snakeCase = (name: string) =>
    name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [snakeCase(name), value]));
}

/** As in `room, ring:30, miss=0.1`. */
export function describeLabels(
  labels: Record<string, unknown> = {},
  names = Object.keys(labels),
): string {
  return names
    .filter((name) => labels[name] !== undefined)
    .map((name) =>
      ['algorithm', 'graph'].includes(name) ? labels[name] : `${name}=${labels[name]}`,
    )
    .join(', ');
}
