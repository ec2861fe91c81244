import { percent } from '../../shared/numbers.ts';
import type { Sensing } from '../../shared/protocol/study-record.ts';
import type { Rate } from '../../shared/report/rates.ts';
import { findingsOf } from '../../shared/studies/findings.ts';
import { readable } from '../../shared/studies/readable.ts';
import { STUDIES } from '../../shared/studies/registry.ts';
import { tableRows } from '../../shared/studies/rows.ts';
import type { Results } from '../experiments/results.ts';
import { type ConditionSummary, labelNames } from '../experiments/tables.ts';
import { formatTable } from './table.ts';

const MOST_STUDY_ROWS = 12;

export function resultsAsJson({ files, summaries, studies }: Results) {
  return {
    files,
    conditions: summaries.map(({ labels, outcomes, ...figures }) => ({ ...labels, ...figures })),
    studies: studies.map((sensing) => ({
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
  return formatTable([
    [...names, 'median slots', 'p95', 'failed'],
    ...summaries.map(({ labels, slots, failed }) => [
      ...names.map((name) => String(labels[name] ?? '-')),
      slots?.median ?? null,
      slots?.p95 ?? null,
      `${failed.count}/${failed.of}`,
    ]),
  ]);
}

/** Where a study has rows for all listeners together, those alone are shown. */
function describeStudy(sensing: Sensing): string {
  const { title } = STUDIES[sensing.header.request.study];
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
