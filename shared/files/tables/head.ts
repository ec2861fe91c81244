import { kindOf, kindOfColumn } from './column.ts';
import { standsForNoValue } from './numbers.ts';
import type { Row, Rows } from './table.ts';

/** Whether a row has the words of the header that a reader looks for. */
export type HeaderTest = (row: Row, below: Row[]) => boolean;

const MOST_TITLES = 20;
const UNIT = /^[([]?(-|%|[ckm]?m|ft|[km]?hz|db[\w ]{0,4}|deg(rees)?|°|rad|m?s|k?g|units?)?[)\]]?$/i;

/**
 * What stands over a table's data. Where no row passes `isHeader`, words over values are a title or
 * a header all the same. `mixesWords` is for a table in which they may be data.
 */
export function headOf(
  table: Rows,
  sample: Row[],
  isHeader: HeaderTest,
  { mixesWords = false } = {},
) {
  const top = table.top.slice(0, MOST_TITLES);
  const below = (row: Row) => sample.filter(({ line }) => line > row.line);
  const named = top.find((row) => isHeader(row, below(row)));
  const isData = (row: Row) => mixesWords || !standsOverData(row, below(row));
  const firstData = named ? top.indexOf(named) + 1 : Math.max(0, top.findIndex(isData));
  const above = top.slice(0, firstData);

  const data = table.top.slice(firstData);
  const fitsData = (row?: Row): row is Row => row?.cells.length === widthOf(data);
  const { commentAbove } = table;
  const commented =
    fitsData(commentAbove) && isHeader(commentAbove, sample) ? commentAbove : undefined;
  const unknown = above.filter((row) => !row.cells.every((cell) => UNIT.test(cell))).pop();
  const header =
    named ?? commented ?? (fitsData(unknown) || lacksCorner(unknown, data) ? unknown : undefined);
  const next = header && top.find(({ line }) => line > header.line);
  const units = next && isUnits(next, below(next)) ? next : undefined;
  return {
    header: lacksCorner(header, data) ? { ...header!, cells: ['', ...header!.cells] } : header,
    isNamed: named !== undefined || commented !== undefined,
    units: units?.cells ?? [],
    passedOver: above.filter((row) => row !== named).map(({ line }) => line),
    lastLine: Math.max(0, units?.line ?? 0, ...above.map(({ line }) => line)),
  };
}

export function isSameRow(a: Row, b: Row): boolean {
  return a.cells[0] === b.cells[0] && a.cells.join() === b.cells.join();
}

export function widthOf(rows: readonly Row[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
}

/** Whether a cell of this row stands in a later one too, as the name of a node would. */
export function recurs(row: Row, below: Iterable<Row>): boolean {
  const words = new Set(row.cells.filter(Boolean));
  for (const later of below) {
    if (!isSameRow(row, later) && later.cells.some((cell) => words.has(cell))) return true;
  }
  return false;
}

function isUnits({ cells }: Row, below: readonly Row[]): boolean {
  const isOverValues = (at: number) => kindOfColumn(below, at) !== 'word';
  return cells.every((cell, at) => UNIT.test(cell) && (!/\w/.test(cell) || isOverValues(at)));
}

/** R's write.table has no heading over its row numbers. */
function lacksCorner(header: Row | undefined, data: readonly Row[]): boolean {
  const isNumbered = ({ cells }: Row, at: number) =>
    cells.length === header!.cells.length + 1 && cells[0] === String(at + 1);
  return header?.isQuoted === true && data.length > 0 && data.every(isNumbered);
}

function standsOverData(row: Row, below: readonly Row[]): boolean {
  const { cells } = row;
  // pandas and R write their row numbers first, under an empty heading.
  if (cells[0] === '' && cells.length > 2 && below.every((later) => later.cells[0])) return true;
  const data = below.slice(Math.floor(below.length / 2));
  const width = widthOf(data);
  const isOverValues = (_: unknown, at: number) => kindOfColumn(data, at) !== 'word';
  const words = cells.filter((cell) => kindOf(cell) === 'word' && !standsForNoValue(cell));
  const isAllWords = words.length === cells.length;
  const hasValues = data[0]?.cells.map(isOverValues) ?? [];
  const isHeading =
    isAllWords && (cells.length === 1 ? hasValues.includes(true) : cells.some(isOverValues));
  // Such as "Sensitivity -20.0 dBFS", over two columns of numbers.
  const isRemark = cells.length !== width && cells[0] === words[0] && !hasValues.includes(false);
  const isSetApart = isAllWords && cells.length !== width && below[0]?.line !== row.line + 1;
  return (
    width > 1 && (isHeading || isRemark || isSetApart) && !recurs({ ...row, cells: words }, below)
  );
}
