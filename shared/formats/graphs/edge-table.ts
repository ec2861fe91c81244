import { InputError } from '../../input-error.ts';
import { chosenColumns, nameColumns, showColumns, UnclearColumns } from './columns.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { readEdges } from './edges.ts';
import { confirmEnds, drawOnSameNames, type Ends, findEnds } from './ends.ts';
import {
  type Body,
  bodyByContrast,
  bodyUnder,
  chosenHeader,
  edgeHeader,
  recurs,
} from './header.ts';
import { columnOf, endColumns } from './headings.ts';
import { isNumber, numberOf, type Row, type Table } from './rows.ts';

const ADJACENCY_ADVICE = 'If each line is a node and its neighbours, give --format adjacency-list.';

/** Reads an edge from each row. `choice` is the user's choice of columns, such as `tx,rx`. */
export function readEdgeTable(table: Table, choice: string | undefined, draft: GraphDraft): void {
  draft.notes.push(...table.notes);
  const index = chosenHeader(table.rows, choice) ?? edgeHeader(table.rows);
  const body =
    index === undefined ? bodyByContrast(table.rows, draft) : bodyUnder(table.rows, index, draft);
  let ends: Ends;
  draft.hasColumns = true;
  if (choice !== undefined) ends = chosenEnds(body, choice);
  else if (index !== undefined) ends = namedEnds(body, draft);
  else ends = evidentEnds(body, table, draft);
  if (body.rows[0] === table.rows[0]) noteDoubtfulFirstRow(body.rows, ends, draft);
  readEdges(body.rows, [ends[0].index, ends[1].index], draft);
}

/** For rows that are sure to be a table under their header, as a list of JSON objects is. */
export function readEdgeRecords(body: Body, choice: string | undefined, draft: GraphDraft): void {
  const ends = choice === undefined ? recordEnds(body, draft) : chosenEnds(body, choice);
  draft.hasColumns = true;
  readEdges(body.rows, [ends[0].index, ends[1].index], draft);
}

function recordEnds(body: Body, draft: GraphDraft): Ends {
  if (endColumns(body.header!)) return namedEnds(body, draft);
  const ends = findEnds(body.columns);
  // The keys of an object come in no order, so the first two have no claim.
  if (!ends || !drawOnSameNames(ends)) {
    throw new UnclearColumns('the two ends of an edge', body.columns);
  }
  noteEnds(ends, draft);
  return ends;
}

function chosenEnds({ columns }: Body, choice: string): Ends {
  const chosen = chosenColumns(columns, choice);
  if (chosen.length === 2) return chosen as Ends;
  throw new InputError(
    `--columns takes two columns, for the ends of an edge. For positions, give a radius too.\n${showColumns(columns)}`,
  );
}

function namedEnds({ header, columns }: Body, draft: GraphDraft): Ends {
  const named = endColumns(header!)!.map((index) => columns[index]) as Ends;
  const ends = confirmEnds(named, columns);
  if (!ends) throw new UnclearColumns('the two ends of an edge', columns);
  if (ends !== named) noteEnds(ends, draft);
  return ends;
}

function evidentEnds({ header, rows, columns }: Body, table: Table, draft: GraphDraft): Ends {
  refuseNeighbourColumn(table.rows[0]);
  if (isSquare(table.rows)) refuseBadCell(table.rows);
  const doubtful = header ? undefined : rowWithDoubtfulCell(rows);
  // Lists of neighbours have no columns to compare.
  const ends = doubtful ? undefined : findEnds(columns);
  const areFirstTwo = ends?.[1].index === 1;
  if (!ends || areFirstTwo || !drawOnSameNames(ends)) refuseOtherTables(rows);
  if (table.spaced && !header) refuseUnquotedNames(rows, ends?.[1].index ?? 1);
  if (doubtful) {
    throw faultAt(
      doubtful.line,
      `"${doubtful.cells[2]}" could be a neighbour or a weight. ${ADJACENCY_ADVICE} For METIS, give --format metis. Give an edge list a header such as source,target,weight.`,
    );
  }
  if (!ends) throw new UnclearColumns('the two ends of an edge', columns);

  if (!areFirstTwo) noteEnds(ends, draft);
  else if (columns.length > 2) {
    draft.notes.push(
      'Columns after the second were ignored. Choose others with --columns, or give a radius if they are positions.',
    );
  }
  return ends;
}

function noteEnds(ends: Ends, draft: GraphDraft): void {
  draft.notes.push(
    `The nodes were read from columns ${nameColumns(ends)}. Choose others with --columns.`,
  );
}

function noteDoubtfulFirstRow(rows: Row[], [{ index }]: Ends, draft: GraphDraft): void {
  const [first, second] = rows;
  if (!first || !second || isNumber(first.cells[index]) || recurs(rows, 0)) return;
  draft.notes.push(`Line ${first.line} was read as data. If a header, write it as source,target.`);
}

function refuseNeighbourColumn(top?: Row): void {
  if (!top || columnOf(top, /^(neighbou?rs|adjacent|adjacency(list)?)$/) <= 0) return;
  throw faultAt(
    top.line,
    `A column of neighbours is not read. Remove this header. ${ADJACENCY_ADVICE}`,
  );
}

/** Between spaces, a word after the last end may be the rest of a name. */
function refuseUnquotedNames(rows: Row[], lastEnd: number): void {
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
function rowWithDoubtfulCell(rows: Row[]): Row | undefined {
  const first = rows.find(({ cells }) => cells.length > 1);
  const other = rows.find(({ cells }) => cells.length > 1 && cells.length !== first!.cells.length);
  const isFraction = (cell: string) => /^-\d|^\d*[.,]\d/.test(cell);
  if (!other || rows.some(({ cells }) => cells.slice(2).some(isFraction))) return undefined;
  return first!.cells.length > 2 ? first : other;
}

/** Tables that are something else, and of which the first two columns would be a wrong graph. */
function refuseOtherTables(rows: Row[]): void {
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

function isSquare(rows: Row[]): boolean {
  return rows.length > 3 && rows.every(({ cells }) => cells.length === rows.length);
}

/** In a table of numbers, one cell that is none is the likely fault. */
function refuseBadCell(rows: Row[]): void {
  const [bad, another] = rows.flatMap(({ line, cells }) =>
    cells.filter((cell) => !isNumber(cell)).map((cell) => ({ line, cell })),
  );
  if (!bad || another) return;
  throw faultAt(bad.line, `This looks like a matrix, but "${bad.cell}" is not a number.`);
}
