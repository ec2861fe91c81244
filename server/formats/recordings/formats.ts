import { toGraphml } from '../../../shared/analysis/graphml.ts';
import { toReportPage } from '../../../shared/analysis/report-page.ts';
import type { Algorithm } from '../../../shared/model/algorithm.ts';
import type { RunRecord } from '../../../shared/protocol/recording.ts';
import { toCsv } from './csv.ts';

interface ExportFormat {
  mediaType: string;
  write(
    records: AsyncIterable<RunRecord>,
    stem: string,
    algorithms: readonly Algorithm[],
  ): AsyncIterable<string>;
}

/** What a recording can be exported as, by file ending. */
export const EXPORT_FORMATS = new Map<string, ExportFormat>([
  ['csv', { write: toCsv, mediaType: 'text/csv' }],
  ['graphml', { write: toGraphml, mediaType: 'application/graphml+xml' }],
  ['html', { write: toReportPage, mediaType: 'text/html' }],
]);
