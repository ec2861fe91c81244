import type { LinePlot, Series } from '../../shared/files/report/line-plot.ts';
import type { Rate } from '../../shared/files/report/rates.ts';
import { type Line, medianAt, scalingPlot } from './scaling.ts';
import { type ConditionSummary, describeLabels, labelNames } from './tables.ts';

/** As many as there are colours. */
const MOST_LINES = 8;
const MOST_STEPS = 200;

/** Each is plotted where the results have it. */
const MEANS = [
  ['beeps', 'Beeps per node', 'mean, from slot 0', 'meanBeepsPerNode'],
  ['listens', 'Listens per node', 'mean, from slot 0', 'meanListensPerNode'],
  ['repair', 'Slots for a repair', 'mean', 'meanRepairSlots'],
  [
    'hops',
    'Hops to the furthest node that was disturbed',
    'most in any trial',
    'mostDisturbedHops',
  ],
  [
    'valid',
    'Slots with a solution, while the graph changes',
    'mean share',
    'meanValidWhileChanging',
  ],
] as const;

type Point = Series['points'][number];

type NamedPlot = [name: string, plot: LinePlot];

/** Plots with too many lines are split: by graph first, and then by algorithm. */
export function plotsOf(summaries: ConditionSummary[], medium: string, goal = 'MIS'): NamedPlot[] {
  const groups = split(summaries, ['graph', 'algorithm']);
  const plots = groups.flatMap((group) => draw(group, medium, goal));
  return groups.length > 1 ? plots.map(([name, plot], at) => [`${at + 1}-${name}`, plot]) : plots;
}

function split(summaries: ConditionSummary[], [by, ...others]: string[]): ConditionSummary[][] {
  const legible = draw(summaries, '', '').every(
    ([, { series }]) => series.filter(({ reference }) => !reference).length <= MOST_LINES,
  );
  if (legible || !by) return [summaries];
  return [...new Set(summaries.map(({ labels }) => labels[by]))].flatMap((value) =>
    split(
      summaries.filter(({ labels }) => labels[by] === value),
      others,
    ),
  );
}

/** Figures against each swept number; with none, how the times of each condition spread. */
function draw(summaries: ConditionSummary[], medium: string, goal: string): NamedPlot[] {
  const valuesOf = (name: string) => [...new Set(summaries.map(({ labels }) => labels[name]))];
  const varied = labelNames(summaries).filter((name) => valuesOf(name).length > 1);
  const numbersOf = (name: string) => valuesOf(name).filter((value) => typeof value === 'number');
  const axes = varied.filter((name) => numbersOf(name).length > 1);
  const plots =
    axes.length > 0
      ? axes.flatMap((axis) => againstAxis(summaries, axis, varied, goal))
      : [spreadPlot(summaries, varied)];
  const { algorithm, graph } = summaries[0]!.labels;
  const whose = varied.includes('algorithm') ? '' : `: ${algorithm}`;
  const where = graph && !varied.includes('graph') ? ` on ${graph}` : '';
  return plots.map(([name, plot]) => [
    name,
    { ...plot, title: `${plot.title}${whose}${where} (${medium})` },
  ]);
}

function againstAxis(
  summaries: ConditionSummary[],
  axis: string,
  varied: string[],
  goal: string,
): NamedPlot[] {
  const xOf = ({ labels }: ConditionSummary) => Number(labels[axis]);
  const lines = linesAlong(
    summaries,
    axis,
    varied.filter((name) => name !== axis),
  );
  const placed = lines.flatMap((line) => line.summaries);
  const plot = (
    name: string,
    title: string,
    unit: string,
    pointOf: (summary: ConditionSummary) => Point,
  ): NamedPlot => {
    const isTime = name === 'slots' || name === 'decision';
    const series = lines.map(({ label, summaries }) => ({
      label,
      points: summaries.map(pointOf),
      band: isTime,
    }));
    const log = isTime && spansDecades(placed.map((summary) => pointOf(summary)[1]));
    return [
      `${name}-by-${axis}`,
      {
        title,
        x: { label: axis, log: spansDecades(placed.map(xOf)) },
        y: { label: unit, log },
        series,
      },
    ];
  };
  const percent = (summary: ConditionSummary, { rate, interval95 }: Rate): Point =>
    rate === null || !interval95
      ? [xOf(summary), Number.NaN]
      : [xOf(summary), 100 * rate, 100 * interval95[0], 100 * interval95[1]];

  const times = [
    ['slots', `Slots to a stable ${goal}`, 'slots'],
    ['decision', "A node's own decision", 'decisionSlots'],
  ] as const;
  const plots = times.map(
    ([name, title, time]): NamedPlot =>
      axis === 'size'
        ? [`${name}-by-size`, scalingPlot(title, lines, time)]
        : plot(name, title, 'median slots, with 95% band', (summary) =>
            medianAt(xOf(summary), summary, time),
          ),
  );
  for (const [name, title, unit, figure] of MEANS) {
    if (placed.every((summary) => summary[figure] === null)) continue;
    plots.push(plot(name, title, unit, (summary) => [xOf(summary), summary[figure] ?? Number.NaN]));
  }
  if (placed.some(({ failed }) => failed.count > 0)) {
    plots.push(
      plot('failed', 'Failed trials', '% of trials, with 95% interval', (summary) =>
        percent(summary, summary.failed),
      ),
    );
  }
  if (placed[0]?.wrongSlots) {
    plots.push(
      plot('wrong', 'Wrong slots', '% of slots listened to, with 95% interval', (summary) =>
        percent(summary, summary.wrongSlots!),
      ),
    );
  }
  return plots;
}

/** A failed trial never counts as stable, so its line ends below 100%. */
function spreadPlot(summaries: ConditionSummary[], varied: string[]): NamedPlot {
  const series = summaries.map((summary) => {
    const { outcomes } = summary;
    const times = outcomes.flatMap(({ slots }) => slots ?? []).sort((a, b) => a - b);
    const shares = [
      ...new Map(times.map((slots, rank) => [slots, (100 * (rank + 1)) / outcomes.length])),
    ];
    const stride = Math.ceil(shares.length / MOST_STEPS);
    const steps = shares.filter((_, step) => (shares.length - 1 - step) % stride === 0);
    const stairs = steps.flatMap(([slots, share], step): Point[] => [
      [slots, steps[step - 1]?.[1] ?? 0],
      [slots, share],
    ]);
    return { label: labelOf(summary, varied), points: stairs };
  });
  return [
    'stable',
    {
      title: 'Trials stable by each slot',
      x: { label: 'slots' },
      y: { label: '% of trials' },
      series,
    },
  ];
}

function labelOf({ labels }: ConditionSummary, names: string[]): string {
  return describeLabels(labels, names) || labels.algorithm;
}

/** The summaries that have a number for the axis, in its order, and one line for each rest. */
export function linesAlong(summaries: ConditionSummary[], axis: string, others: string[]): Line[] {
  const placed = summaries
    .filter(({ labels }) => typeof labels[axis] === 'number')
    .sort((a, b) => Number(a.labels[axis]) - Number(b.labels[axis]));
  return [...new Set(placed.map((summary) => labelOf(summary, others)))].map((label) => ({
    label,
    summaries: placed.filter((summary) => labelOf(summary, others) === label),
  }));
}

/** Whether a log axis suits the values. */
function spansDecades(values: number[]): boolean {
  const known = values.filter(Number.isFinite);
  const least = Math.min(...known);
  return least > 0 && Math.max(...known) >= 10 * least;
}
