import { lastIndexWhere } from '../../lists.ts';
import { type Column, columnsOf, hasChosenHeadings, kindOf } from './columns.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { endColumns, headsProperty, sureEndColumns } from './headings.ts';
import { isNumber, type Row, type Table } from './rows.ts';

/** How far down a header is looked for, under titles. */
const TOP_ROWS = 10;
const SAMPLE_ROWS = 200;
const NO_VALUE = /^(n\/?a|nan|none|null|inf|[-?])$/i;

/** A table's rows of data, and what stands over them. */
export interface Body {
  header?: Row;
  rows: Row[];
  columns: Column[];
}

/** The index of the first of the top rows that passes the test, or undefined. */
export function findHeader(rows: Row[], isHeader: (row: Row, index: number) => unknown) {
  const index = rows.slice(0, TOP_ROWS).findIndex(isHeader);
  return index < 0 ? undefined : index;
}

export function hasSureEdgeHeader({ rows }: Table): boolean {
  return findHeader(rows, sureEndColumns) !== undefined;
}

/** The row that has the headings which the user has chosen. */
export function chosenHeader(rows: Row[], choice?: string): number | undefined {
  return choice === undefined
    ? undefined
    : findHeader(rows, (row) => hasChosenHeadings(row, choice));
}

const repeats = (header: Row, { cells }: Row) =>
  cells[0] === header.cells[0] && cells.join() === header.cells.join();

/** Whether a cell of this row stands in a later one too, as the name of a node would. */
export function recurs(rows: Row[], index: number): boolean {
  const row = rows[index]!;
  const words = new Set(row.cells.filter(Boolean));
  return rows
    .slice(index + 1)
    .some((later) => !repeats(row, later) && later.cells.some((cell) => words.has(cell)));
}

/** A header whose words say where the ends of the edges are. */
export function edgeHeader(rows: Row[]): number | undefined {
  return (
    findHeader(rows, sureEndColumns) ??
    findHeader(rows, (row, index) => endColumns(row) && !recurs(rows, index))
  );
}

/** A row of words that stand nowhere else, one of them over numbers or known as a heading. */
export function headerByContrast(rows: Row[]): number | undefined {
  return findHeader(rows, (row, index) => {
    const { cells } = row;
    const under = rows.slice(index + 1, index + SAMPLE_ROWS).filter((one) => !repeats(row, one));
    const isUnderTitles = rows.slice(0, index).every((title) => title.cells.length < cells.length);
    const isAllWords = cells.every((cell) => kindOf(cell) === 'word' && !NO_VALUE.test(cell));
    const isWideEnough = under.every((one) => one.cells.length <= cells.length);
    if (cells.length < 2 || !isUnderTitles || !isAllWords || !isWideEnough) return false;
    const standsOverValues = columnsOf(under).some(({ kind }) => kind !== 'word');
    const isKnown = cells.length > 2 && under.length > 0 && cells.some(headsProperty);
    return (standsOverValues || isKnown) && !recurs(rows, index);
  });
}

/** pandas and R write their row numbers first, under an empty heading. */
function hasIndex([header, ...body]: Row[]): boolean {
  if (header?.cells[0] !== '' || header.cells.length < 3) return false;
  return new Set(body.map(({ cells }) => cells[0])).size === body.length;
}

/** How many rows of words stand over nothing but numbers. They are headings, whatever they say. */
function wordRows(rows: Row[]): number {
  const count =
    lastIndexWhere(rows, ({ cells }) => !isNumber(cells[0]) || !isNumber(cells[1] ?? '0')) + 1;
  const headed =
    count < Math.min(4, rows.length) &&
    rows
      .slice(0, count)
      .every(({ cells }) => !isNumber(cells[0]) && !(cells.length === 2 && isNumber(cells[1])));
  return headed ? count : 0;
}

function noteHeadings(rows: Row[], draft: GraphDraft): void {
  for (const { line } of rows) draft.notes.push(`Line ${line} was read as a heading.`);
}

/** The rows under the header at `index`, less any repeats of it. */
export function bodyUnder(all: Row[], index: number, draft: GraphDraft): Body {
  noteHeadings(all.slice(0, index), draft);
  const header = all[index]!;
  const rows = all.slice(index + 1).filter((row) => !repeats(header, row));
  const wide = rows.find(({ cells }) => cells.length > header.cells.length);
  if (wide) {
    throw faultAt(
      wide.line,
      'The row is wider than the header. Quote cells that hold the separator.',
    );
  }
  return { header, rows, columns: columnsOf(rows, header) };
}

/** The body of a table whose header, if it has one, shows only by how it differs from the data. */
export function bodyByContrast(all: Row[], draft: GraphDraft): Body {
  const headings = all.slice(0, hasIndex(all) ? 1 : wordRows(all));
  const index = headings.length === 0 ? headerByContrast(all) : undefined;
  if (index !== undefined) {
    const body = bodyUnder(all, index, draft);
    noteHeadings([all[index]!], draft);
    return body;
  }
  noteHeadings(headings, draft);
  const rows = all.slice(headings.length);
  const last = headings.at(-1);
  const header = last?.cells.length === rows[0]?.cells.length ? last : undefined;
  return { header, rows, columns: columnsOf(rows, header) };
}
