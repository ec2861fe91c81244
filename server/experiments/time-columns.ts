import { tenths } from '../../shared/numbers.ts';
import type { ConditionSummary } from './tables.ts';

interface Column {
  heading: string;
  /** Left out, the column is always shown. */
  appliesTo?(summary: ConditionSummary): boolean;
  cellOf(summary: ConditionSummary): number | string | null;
}

/** A time that falls on a failed trial is only known to be over the limit. */
function timeOrLimit(time: number | null, { limit }: ConditionSummary): number | string {
  return time ?? `> ${limit}`;
}

const hasChangingGraph = (summary: ConditionSummary) => summary.meanValidWhileChanging !== null;

const COLUMNS: Column[] = [
  { heading: 'median slots', cellOf: (summary) => timeOrLimit(summary.slots.median, summary) },
  { heading: 'p95', cellOf: (summary) => timeOrLimit(summary.slots.p95, summary) },
  {
    heading: 'median from slot 0',
    appliesTo: ({ outcomes }) =>
      outcomes.some(({ slots, totalSlots = slots }) => slots !== totalSlots),
    cellOf: ({ medianTotalSlots }) => medianTotalSlots,
  },
  {
    heading: 'slots for a repair',
    appliesTo: hasChangingGraph,
    cellOf: ({ meanRepairSlots }) => meanRepairSlots && tenths(meanRepairSlots),
  },
  {
    heading: 'hops disturbed',
    appliesTo: hasChangingGraph,
    cellOf: ({ mostDisturbedHops }) => mostDisturbedHops,
  },
];

/** The columns of times in a table for people. Some are shown only where they say something. */
export function timeColumns(summaries: readonly ConditionSummary[]) {
  const columns = COLUMNS.filter(({ appliesTo }) => !appliesTo || summaries.some(appliesTo));
  return {
    headings: columns.map(({ heading }) => heading),
    cellsOf: (summary: ConditionSummary) => columns.map(({ cellOf }) => cellOf(summary)),
  };
}
