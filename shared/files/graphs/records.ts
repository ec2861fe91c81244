import { InputError } from '../../input-error.ts';
import { Body } from '../tables/body.ts';
import { showingRows } from '../tables/table.ts';
import { LineFault } from '../text/line-fault.ts';
import { isPositionHeader } from './axes.ts';
import type { GraphDraft } from './draft.ts';
import { readEdgeBody } from './edge-list.ts';
import type { GraphText } from './format.ts';
import { readPositionBody } from './positions.ts';

/** Reads a list of objects as a table of edges or of positions, with their keys as its header. */
export function readRecords(
  records: Record<string, unknown>[],
  file: GraphText,
  draft: GraphDraft,
): void {
  const keys = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const cellOf = (value: unknown) => (typeof value === 'object' ? '' : String(value ?? ''));
  const header = { line: 0, cells: keys };
  const rows = records.map((record, at) => ({
    line: at + 1,
    cells: keys.map((key) => cellOf(record[key])),
  }));
  const top = [header, ...rows];
  const table = { top, rows: () => rows, sample: () => rows, separator: ',' };
  const body = new Body(table, (row) => row === header);
  const isPlaces = file.columns === undefined && isPositionHeader(header, rows);
  showingRows(table, () => {
    try {
      if (file.radius !== undefined || isPlaces) readPositionBody(body, file, draft);
      else readEdgeBody(body, file.columns, draft);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      throw new InputError(`object ${error.line}: ${error.reason}`);
    }
  });
}
