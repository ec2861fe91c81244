import { InputError } from '../../input-error.ts';
import { columnsOf } from './columns.ts';
import { type GraphDraft, LineFault } from './draft.ts';
import { readEdgeRecords } from './edge-table.ts';
import type { GraphText } from './format.ts';
import { positionHeader } from './position-columns.ts';
import { readPositionRows } from './positions.ts';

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
  const body = { header, rows, columns: columnsOf(rows, header) };
  const isPlaces = file.columns === undefined && positionHeader([header, ...rows]) === 0;
  try {
    if (file.radius !== undefined || isPlaces) readPositionRows(body, file, draft);
    else readEdgeRecords(body, file.columns, draft);
  } catch (error) {
    if (!(error instanceof LineFault)) throw error;
    throw new InputError(`object ${error.line}: ${error.reason}`);
  }
}
