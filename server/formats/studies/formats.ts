import type { Sensing } from '../../../shared/protocol/study-record.ts';
import { sensingPage } from '../../../shared/room/studies/kinds/report.ts';
import { slotRows, tableRows } from '../../../shared/room/studies/kinds/rows.ts';
import { toSpreadsheet } from '../files/spreadsheet.ts';

/** What a study can be exported as, by file ending. */
export const SENSING_FORMATS = new Map<
  string,
  { mediaType: string; write(sensing: Sensing): string }
>([
  ['csv', { mediaType: 'text/csv', write: (sensing) => toSpreadsheet(tableRows(sensing)) }],
  ['slots.csv', { mediaType: 'text/csv', write: (sensing) => toSpreadsheet(slotRows(sensing)) }],
  ['html', { mediaType: 'text/html', write: sensingPage }],
]);
