import { describeRate } from '../../../files/report/rates.ts';
import type { Row } from './study.ts';

const UNITS: Record<string, string> = { db: 'dB', hz: 'Hz', ms: 'ms', s: 's' };
/** It bounds only the network's share of the error. */
const HEADINGS: Record<string, string> = { clock_bound_ms: 'estimated_clock_error_ms' };

/** A study's table, for a person to read. */
export function readable(table: readonly Row[], describe = describeRate) {
  const columns = Object.keys(table[0] ?? {});
  const cellOf = (row: Row, column: string) => {
    const cell = row[column] ?? null;
    if (cell === null) return column === 'listener' ? '(all)' : '–';
    return typeof cell === 'object' ? describe(cell) : cell;
  };
  return {
    headings: columns.map((column) =>
      (HEADINGS[column] ?? column).replace(/_([^_]+)/g, (_, word) =>
        UNITS[word] ? `, ${UNITS[word]}` : ` ${word}`,
      ),
    ),
    rows: table.map((row) => columns.map((column) => cellOf(row, column))),
  };
}
