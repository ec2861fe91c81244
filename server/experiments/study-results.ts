import { dataTable } from '../../shared/files/report/page.ts';
import { describeRate } from '../../shared/files/report/rates.ts';
import type { Sensing } from '../../shared/protocol/study-record.ts';
import { detectionColumns, verdictsOf } from '../../shared/room/studies/kinds/observations.ts';
import { tableRows } from '../../shared/room/studies/kinds/rows.ts';
import type { PlannedStudy } from './experiment.ts';
import { describeLabels } from './tables.ts';

export interface StudyResult {
  planned: PlannedStudy;
  sensing: Sensing;
}

/** The tables of all swept studies as one, with the swept values in front. */
export function sweptRows(results: StudyResult[]): object[] {
  return results.flatMap(({ planned: { labels, request }, sensing }) =>
    labels ? tableRows(sensing).map((row) => ({ study: request.study, ...labels, ...row })) : [],
  );
}

/** How the detector fared at each of the swept values. */
export function comparisonSection(results: StudyResult[]): string {
  const rows = results.flatMap(({ planned: { labels, request }, sensing }) => {
    const verdicts = labels ? verdictsOf(sensing) : [];
    if (verdicts.length === 0) return [];
    const { detected, false_alarms } = detectionColumns(verdicts);
    return [
      [request.study, describeLabels(labels), describeRate(detected), describeRate(false_alarms)],
    ];
  });
  const table = dataTable(['study', 'at', 'beeps heard', 'false alarms'], rows);
  return rows.length > 0 ? `<h2>The sweep</h2>\n${table}` : '';
}
