import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import { toGraphml } from '../../analysis/graphml.ts';
import { toCsv } from './csv.ts';
import { toHtml } from './html.ts';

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
  ['html', { write: toHtml, mediaType: 'text/html' }],
]);
