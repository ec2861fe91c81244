import { faultAt } from '../text/line-fault.ts';
import { Column } from './column.ts';
import { type HeaderTest, headOf, isSameRow, widthOf } from './head.ts';
import { isNumber, numberReaders } from './numbers.ts';
import type { Row, Rows } from './table.ts';

const MOST_COLUMNS = 1000;
const TOTAL = /^((grand )?totals?|sum):?$/i;

/** A table's rows of data, under its titles and its header. */
export class Body {
  readonly header?: Row;
  /** The header has the words that the reader was looking for. */
  readonly isNamed: boolean;
  /** The lines that were taken for titles, or for a header of other words. */
  readonly passedOver: number[];
  readonly columns: Column[];
  readonly sample: Row[];
  readonly #table: Rows;
  readonly #lastHeadLine: number;

  constructor(table: Rows, isHeader: HeaderTest, options?: Parameters<typeof headOf>[3]) {
    const sample = table.sample();
    const head = headOf(table, sample, isHeader, options);
    this.#table = table;
    this.#lastHeadLine = head.lastLine;
    this.header = head.header;
    this.isNamed = head.isNamed;
    this.passedOver = head.passedOver;
    this.sample = sample.filter((row) => this.#isData(row));
    const width = Math.max(2, head.header?.cells.length ?? widthOf(this.sample));
    this.columns = Array.from(
      { length: Math.min(MOST_COLUMNS, width) },
      (_, index) => new Column(index, this.sample, head.header?.cells[index], head.units[index]),
    );
  }

  /** `check` may refuse a row. */
  *rows(check?: (row: Row) => void): Generator<Row> {
    let last: Row | undefined;
    for (const row of this.#table.rows()) {
      if (!this.#isData(row)) continue;
      if (this.header && row.cells.length > this.header.cells.length) {
        throw faultAt(
          row.line,
          'The row is wider than the header. Quote cells that hold the separator.',
        );
      }
      check?.(row);
      last = row;
      yield row;
    }
    if (last && this.#isTotal(last)) {
      throw faultAt(
        last.line,
        'This looks like a row of totals. Remove it. If it is data, move it up.',
      );
    }
  }

  /** For each of these columns, what turns a row into its number, or into NaN. */
  numbersIn(columns: readonly Column[]): ((row: Row) => number)[] {
    const indices = columns.map(({ index }) => index);
    const mayGroupWithPoints = /[;\t]/.test(this.#table.separator ?? '');
    const readers = numberReaders(this.rows(), indices, mayGroupWithPoints);
    return readers.map(
      (read, at) =>
        ({ cells }) =>
          read(cells[indices[at]!]),
    );
  }

  /** Files that were joined have their header more than once. */
  #isData(row: Row): boolean {
    return row.line > this.#lastHeadLine && !(this.header && isSameRow(row, this.header));
  }

  #isTotal({ line, cells: [first = '', ...rest] }: Row): boolean {
    if (!TOTAL.test(first) || !rest.every((cell) => cell === '' || isNumber(cell))) return false;
    return !this.sample.some((row) => row.line < line && row.cells.includes(first));
  }
}
