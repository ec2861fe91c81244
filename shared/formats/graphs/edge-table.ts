import { InputError } from '../../input-error.ts';
import { chosenColumns, nameColumns, showColumns, UnclearColumns } from './columns.ts';
import type { GraphDraft } from './draft.ts';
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
import { endColumns } from './headings.ts';
import {
  doubtfulCellFault,
  refuseDamagedMatrix,
  refuseNeighbourColumn,
  refuseOtherTables,
  refuseUnquotedNames,
  rowWithDoubtfulCell,
} from './not-edges.ts';
import { isNumber, type Row, type Table } from './rows.ts';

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
  refuseDamagedMatrix(table.rows);
  const doubtful = header ? undefined : rowWithDoubtfulCell(rows);
  // Lists of neighbours have no columns to compare.
  const ends = doubtful ? undefined : findEnds(columns);
  const areFirstTwo = ends?.[1].index === 1;
  if (!ends || areFirstTwo || !drawOnSameNames(ends)) refuseOtherTables(rows);
  if (table.spaced && !header) refuseUnquotedNames(rows, ends?.[1].index ?? 1);
  if (doubtful) throw doubtfulCellFault(doubtful);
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
