import type { InputError } from '../../input-error.ts';
import { faultAt } from './draft.ts';
import { columnOf } from './headings.ts';
import { isNumber, numberOf, type Row } from './rows.ts';

const ADJACENCY_ADVICE = 'If each line is a node and its neighbours, give --format adjacency-list.';

export function refuseNeighbourColumn(top?: Row): void {
  if (!top || columnOf(top, /^(neighbou?rs|adjacent|adjacency(list)?)$/) <= 0) return;
  throw faultAt(
    top.line,
    `A column of neighbours is not read. Remove this header. ${ADJACENCY_ADVICE}`,
  );
}

/** Between spaces, a word after the last end may be the rest of a name. */
export function refuseUnquotedNames(rows: Row[], lastEnd: number): void {
  const wordy = rows.find(({ cells }) => !cells.slice(lastEnd + 1).every(isNumber));
  if (!wordy) return;
  throw faultAt(
    wordy.line,
    `There are more than two names. Quote names with spaces, or choose two with --columns. ${ADJACENCY_ADVICE}`,
  );
}

/**
 * If only some rows have a third cell, it may be a neighbour, unless a fraction shows it to be a weight.
 * Gives the longer of the first two edges that differ in length.
 */
export function rowWithDoubtfulCell(rows: Row[]): Row | undefined {
  const first = rows.find(({ cells }) => cells.length > 1);
  const other = rows.find(({ cells }) => cells.length > 1 && cells.length !== first!.cells.length);
  const isFraction = (cell: string) => /^-\d|^\d*[.,]\d/.test(cell);
  if (!other || rows.some(({ cells }) => cells.slice(2).some(isFraction))) return undefined;
  return first!.cells.length > 2 ? first : other;
}

export function doubtfulCellFault({ line, cells }: Row): InputError {
  return faultAt(
    line,
    `"${cells[2]}" could be a neighbour or a weight. ${ADJACENCY_ADVICE} For METIS, give --format metis. Give an edge list a header such as source,target,weight.`,
  );
}

/** Tables that are something else, and of which the first two columns would be a wrong graph. */
export function refuseOtherTables(rows: Row[]): void {
  const wide = rows.filter(
    ({ cells }) => cells.length > 4 && cells.slice(1).filter(isNumber).length > 3,
  );
  const zeros = wide.filter(({ cells }) => numberOf(cells[1]) === 0).length;
  if (wide[0] && (zeros > rows.length / 3 || wide.length <= wide[0].cells.length + 1)) {
    throw faultAt(
      wide[0].line,
      'This looks like a matrix. An adjacency matrix must be square, with a number in each cell, and the same names on its rows and columns. For an edge list, choose the two ends with --columns.',
    );
  }
  const joined = rows.find(({ cells }) => /\w[-–>]+\w|:$/.test(cells[0]!));
  if (joined && rows.every(({ cells }) => cells.length === 1)) {
    throw faultAt(joined.line, 'No line has two names. Write each edge as "a b" or "a,b".');
  }
}

/** In a square table of numbers, one cell that is none is the likely fault. */
export function refuseDamagedMatrix(rows: Row[]): void {
  if (rows.length <= 3 || rows.some(({ cells }) => cells.length !== rows.length)) return;
  const [bad, another] = rows.flatMap(({ line, cells }) =>
    cells.filter((cell) => !isNumber(cell)).map((cell) => ({ line, cell })),
  );
  if (!bad || another) return;
  throw faultAt(bad.line, `This looks like a matrix, but "${bad.cell}" is not a number.`);
}
