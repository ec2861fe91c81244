import { tenths } from '../../shared/numbers.ts';
import type { ConditionSummary } from './tables.ts';

interface Column {
  heading: string;
  appliesTo(summary: ConditionSummary): boolean;
  cellOf(summary: ConditionSummary): number | null;
}

const hasChangingGraph = (summary: ConditionSummary) => summary.meanValidWhileChanging !== null;

const COLUMNS: Column[] = [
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

/** The columns of times that a table for people shows only where they say something. */
export function extraColumns(summaries: readonly ConditionSummary[]) {
  const columns = COLUMNS.filter(({ appliesTo }) => summaries.some(appliesTo));
  return {
    headings: columns.map(({ heading }) => heading),
    cellsOf: (summary: ConditionSummary) => columns.map(({ cellOf }) => cellOf(summary)),
  };
}
