import { THEOREMS } from '../../shared/beeping/algorithms/theorems.ts';
import { describeExponent, exponentOfLog } from '../../shared/files/report/growth.ts';
import type { LinePlot, Point, Series } from '../../shared/files/report/line-plot.ts';
import { dataTable } from '../../shared/files/report/page.ts';
import type { ConditionSummary } from './tables.ts';

/** The summaries of one line: they differ in the size of the graph alone. */
export type Line = { label: string; summaries: ConditionSummary[] };

type Time = 'slots' | 'decisionSlots';

/** A band that reaches into failed trials ends at the limit. */
export function medianAt(x: number, summary: ConditionSummary, time: Time): Point {
  const { median, median95 } = summary[time];
  const [low, high] = median95;
  return median === null ? [x, Number.NaN] : [x, median, low ?? median, high ?? summary.limit];
}

function pointsOf({ summaries }: Line, time: Time): Point[] {
  return summaries.map((summary) => medianAt(summary.nodes.most, summary, time));
}

/** Time against the number of nodes, with each line's fitted exponent of log n. */
export function scalingPlot(title: string, lines: Line[], time: Time): LinePlot {
  const series = lines.map((line): Series => {
    const points = pointsOf(line, time);
    const exponent = exponentOfLog(points);
    const total = (part: 'count' | 'of') =>
      line.summaries.reduce((sum, { failed }) => sum + failed[part], 0);
    const remarks = [
      exponent && `e = ${describeExponent(exponent)}`,
      total('count') > 0 && `${total('count')} of ${total('of')} failed`,
    ].filter(Boolean);
    return { label: [line.label, ...remarks].join('\n'), points, band: true };
  });
  const sizes = [...new Set(series.flatMap(({ points }) => points.map(([nodes]) => nodes)))];
  const guide = (label: string, power: number): Series => ({
    label,
    reference: true,
    points: sizes.sort((a, b) => a - b).map((nodes) => [nodes, Math.log2(nodes) ** power]),
  });
  return {
    title,
    x: { label: 'nodes, n', log: true },
    y: { label: 'median slots, with 95% band', log: true },
    legend: 'slots ∝ (log n)ᵉ',
    series: [...series, guide('log² n', 2), guide('log³ n', 3)],
  };
}

/** Each line's growth, beside the theorem if the paper has one for its algorithm. */
export function growthSection(lines: Line[]): string {
  const rows = lines.flatMap((line) => {
    const [own, whole] = (['decisionSlots', 'slots'] as const).map((time) =>
      exponentOfLog(pointsOf(line, time)),
    );
    if (!own && !whole) return [];
    const theorem = THEOREMS[line.summaries[0]!.labels.algorithm];
    const bound = theorem ? `${theorem.bound}: ${theorem.exponent}` : null;
    return [[line.label, bound, describeExponent(own), describeExponent(whole)]];
  });
  if (rows.length === 0) return '';
  const headings = [
    '',
    "the theorem's bound, and its exponent",
    "measured, a node's own decision",
    'measured, the whole graph',
  ];
  return `<h2>Growth with the number of nodes</h2>
<p>Each figure is the exponent e for which (log n)<sup>e</sup> fits the medians best, with its 95% interval.
The theorems of Afek et al. bound a node's own decision, and only for large n, so a fit over these sizes can
neither prove nor refute one. A size at which most trials failed has no median and is left out, which understates the growth.</p>
${dataTable(headings, rows)}`;
}
