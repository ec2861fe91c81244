import type { Rate } from '../../../shared/files/report/rates.ts';
import { percent } from '../../../shared/numbers.ts';
import { findingsOf } from '../../../shared/room/studies/kinds/findings.ts';
import { readable } from '../../../shared/room/studies/kinds/readable.ts';
import { STUDIES } from '../../../shared/room/studies/kinds/registry.ts';
import { tableRows } from '../../../shared/room/studies/kinds/rows.ts';
import type { Results } from '../../experiments/results.ts';
import type { StudyResult } from '../../experiments/study-results.ts';
import { type ConditionSummary, describeLabels, labelNames } from '../../experiments/tables.ts';
import { timeColumns } from '../../experiments/time-columns.ts';
import { formatTable } from '../terminal/table.ts';

const MOST_STUDY_ROWS = 12;

export function resultsAsJson({ files, summaries, studies }: Results) {
  return {
    files,
    conditions: summaries.map(({ labels, outcomes, ...figures }) => ({
      ...labels,
      ...figures,
      slots: figures.slots.max === null ? null : figures.slots,
    })),
    studies: studies.map(({ planned, sensing }) => ({
      ...planned.labels,
      study: sensing.header.request.study,
      table: tableRows(sensing),
    })),
  };
}

export function describeResults({ files, summaries, studies }: Results): string {
  return [
    ...(summaries.length > 0 ? [describeTrials(summaries)] : []),
    ...studies.map(describeStudy),
    files.map((file) => `wrote ${file}`).join('\n'),
  ].join('\n\n');
}

function describeTrials(summaries: ConditionSummary[]): string {
  const names = labelNames(summaries);
  const times = timeColumns(summaries);
  return formatTable([
    [...names, ...times.headings, 'failed'],
    ...summaries.map((summary) => [
      ...names.map((name) => String(summary.labels[name] ?? '-')),
      ...times.cellsOf(summary),
      `${summary.failed.count}/${summary.failed.of}`,
    ]),
  ]);
}

/** Where a study has rows for all listeners together, those alone are shown. */
function describeStudy({ planned, sensing }: StudyResult): string {
  const title = [STUDIES[sensing.header.request.study].title, describeLabels(planned.labels)]
    .filter(Boolean)
    .join(', at ');
  const { table } = findingsOf(sensing);
  if (table.length === 0) return `${title}\nNothing was measured.`;
  const pooled = table.filter(({ listener }) => listener === null);
  const shown = (pooled.length > 0 ? pooled : table).slice(0, MOST_STUDY_ROWS);
  const { headings, rows } = readable(shown, briefRate);
  const left = table.length - shown.length;
  return [
    title,
    formatTable([headings, ...rows.map((row) => row.map(String))]),
    ...(left > 0 ? [`The CSV and the report have ${left} more rows.`] : []),
  ].join('\n');
}

/** The count and the 95% interval, in a width that suits a terminal. */
function briefRate({ count, of, interval95 }: Rate): string {
  return interval95 ? `${count}/${of} (${interval95.map(percent).join(' to ')})` : '-';
}
