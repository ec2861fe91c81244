import { lastIndexWhere } from '../../lists.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import type { GraphText } from './format.ts';
import { isNumber, type Row } from './rows.ts';

/** How far down a header is looked for, under titles. */
const TOP_ROWS = 10;
const END_HEADINGS = [
  [
    /^(source|src|from|origin|start|tail)(node)?(id|name)?$/,
    /^(target|dst|dest|destination|to|end|head)(node)?(id|name)?$/,
  ],
  [
    /^(node|vertex|id|name|protein|gene|person|user)(1|a)$/,
    /^(node|vertex|id|name|protein|gene|person|user)(2|b)$/,
  ],
] as const;
/** Columns that hold no node. pandas and R leave that of the row numbers without a heading. */
const OTHER_HEADING = /^(|unnamed:0|index|(edge|row)?id|t|time(stamp)?|date|weight)$/;

const plain = (cell: string) => cell.toLowerCase().replace(/[([].*|[\s_.-]/g, '');

export function columnOf({ cells }: Row, heading: RegExp): number {
  return cells.findIndex((cell) => heading.test(plain(cell)));
}

export function endColumns(row: Row): [number, number] | undefined {
  return END_HEADINGS.map(([a, b]): [number, number] => [columnOf(row, a), columnOf(row, b)]).find(
    (columns) => !columns.includes(-1),
  );
}

/** Under a header of unknown words, the first two columns that may hold nodes. */
export function likelyEndColumns({ cells }: Row): [number, number] {
  const [a = 0, b] = [...cells.keys()].filter(
    (column) => !OTHER_HEADING.test(plain(cells[column]!)),
  );
  return b === undefined ? [0, 1] : [a, b];
}

/** The first of the top rows in which `columnsIn` finds its columns. */
export function findHeader<Columns>(
  rows: Row[],
  columnsIn: (row: Row, next?: Row) => Columns | undefined,
) {
  for (const [index, row] of rows.slice(0, TOP_ROWS).entries()) {
    const columns = columnsIn(row, rows[index + 1]);
    if (columns) return { index, columns };
  }
  return undefined;
}

export function noteHeadings(rows: Row[], draft: GraphDraft): void {
  for (const { line } of rows) draft.notes.push(`Line ${line} was read as a heading.`);
}

/** The rows under the header at `index`, less any repeats of it. */
export function bodyUnder(rows: Row[], index: number, draft: GraphDraft): Row[] {
  noteHeadings(rows.slice(0, index), draft);
  const header = rows[index]!.cells;
  const body = rows
    .slice(index + 1)
    .filter(({ cells }) => cells[0] !== header[0] || cells.join() !== header.join());
  const wide = body.find(({ cells }) => cells.length > header.length);
  if (wide)
    throw faultAt(
      wide.line,
      'The row is wider than the header. Quote cells that hold the separator.',
    );
  return body;
}

/** How many rows of words stand over nothing but numbers. They are headings, whatever they say. */
export function wordRows(rows: Row[]): number {
  const count =
    lastIndexWhere(rows, ({ cells }) => !isNumber(cells[0]) || !isNumber(cells[1] ?? '0')) + 1;
  const headed =
    count < Math.min(4, rows.length) &&
    rows
      .slice(0, count)
      .every(({ cells }) => !isNumber(cells[0]) && !(cells.length === 2 && isNumber(cells[1])));
  return headed ? count : 0;
}

export const hasEdgeHeader = ({ table }: GraphText) =>
  findHeader(table.rows, endColumns) !== undefined;
