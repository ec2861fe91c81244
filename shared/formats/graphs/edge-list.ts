import { hasHeads, tgf } from './adjacency.ts';
import { beginsWithCounts } from './counted.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { readEdges } from './edges.ts';
import type { GraphFormat } from './format.ts';
import {
  bodyUnder,
  columnOf,
  endColumns,
  findHeader,
  hasEdgeHeader,
  likelyEndColumns,
  noteHeadings,
  wordRows,
} from './headings.ts';
import { matrix } from './matrix.ts';
import { positions } from './positions.ts';
import { isNumber, numberOf, type Row, type Table } from './rows.ts';

const ADJACENCY_ADVICE = 'If each line is a node and its neighbours, give --format adjacency-list.';

/** pandas and R write their row numbers first, under an empty heading. */
function hasIndex([header, ...body]: Row[]): boolean {
  if (header?.cells[0] !== '' || header.cells.length < 3) return false;
  return new Set(body.map(({ cells }) => cells[0])).size === body.length;
}

/** Without a header, every edge must have the same columns, and only numbers after its two names. */
function requireRegular(rows: Row[], { spaced }: Table): void {
  const wordy = spaced && rows.find(({ cells }) => !cells.slice(2).every(isNumber));
  if (wordy)
    throw faultAt(
      wordy.line,
      `There are more than two names. Quote names with spaces. ${ADJACENCY_ADVICE}`,
    );
  const edges = rows.filter(({ cells }) => cells.length > 1);
  const width = edges[0]?.cells.length ?? 0;
  const isFraction = (cell: string) => /^-\d|^\d*[.,]\d/.test(cell);
  const uneven = edges.find(({ cells }) => cells.length !== width);
  if (uneven && !edges.some(({ cells }) => cells.slice(2).some(isFraction))) {
    const { line, cells } = width > 2 ? edges[0]! : uneven;
    throw faultAt(
      line,
      `"${cells[2]}" could be a neighbour or a weight. ${ADJACENCY_ADVICE} For METIS, give --format metis. Give an edge list a header such as source,target,weight.`,
    );
  }
}

/** Tables that are something else, and of which the first two columns would be a wrong graph. */
function requireEdges(rows: Row[]): void {
  const wide = rows.filter(
    ({ cells }) => cells.length > 4 && cells.slice(1).filter(isNumber).length > 3,
  );
  const zeros = wide.filter(({ cells }) => numberOf(cells[1]) === 0).length;
  if (wide[0] && (zeros > rows.length / 3 || wide.length <= wide[0].cells.length + 1)) {
    throw faultAt(
      wide[0].line,
      'This looks like a matrix. An adjacency matrix must be square, with a number in each cell, and the same names on its rows and columns. For an edge list, add the header source,target.',
    );
  }
  const joined = rows.find(({ cells }) => /\w[-–>]+\w|:$/.test(cells[0]!));
  if (joined && rows.every(({ cells }) => cells.length === 1)) {
    throw faultAt(joined.line, 'No line has two names. Write each edge as "a b" or "a,b".');
  }
}

function readBare(table: Table, draft: GraphDraft): void {
  const [top] = table.rows;
  if (top && columnOf(top, /^(neighbou?rs|adjacent|adjacency(list)?)$/) > 0) {
    throw faultAt(
      top.line,
      `A column of neighbours is not read. Remove this header. ${ADJACENCY_ADVICE}`,
    );
  }
  const headings = table.rows.slice(0, hasIndex(table.rows) ? 1 : wordRows(table.rows));
  const rows = table.rows.slice(headings.length);
  const [first, ...rest] = rows;
  const header = headings.at(-1);
  const columns =
    header && header.cells.length === first?.cells.length
      ? likelyEndColumns(header)
      : ([0, 1] as [number, number]);
  noteHeadings(headings, draft);
  requireEdges(rows);
  if (columns[0] > 0)
    draft.notes.push(`The nodes were read from columns ${columns[0] + 1} and ${columns[1] + 1}.`);
  else {
    requireRegular(rows, table);
    if (rows.some(({ cells }) => cells.length > 2)) {
      draft.notes.push(
        'Columns after the second were ignored. If they are positions, give a radius.',
      );
    }
  }
  const recurs = rest.some(({ cells }) => cells.some((cell) => first!.cells.includes(cell)));
  if (rest.length > 0 && !recurs && !header && !isNumber(first!.cells[0])) {
    draft.notes.push(
      `Line ${first!.line} was read as data. If a header, write it as source,target.`,
    );
  }
  readEdges(rows, columns, draft);
}

export const edgeList: GraphFormat = {
  name: 'edge-list',
  title: 'an edge list',
  ending: /\.(edgelist|edges|el|ncol)$/,
  /** Nearly any table could be one, so it gives way where another format has its proof. */
  fits(file) {
    if (hasEdgeHeader(file)) return true;
    const isMatrix =
      matrix.fits(file) && !(file.table.rows.length <= 3 && isWeightedList(file.table.rows));
    return !(
      isMatrix ||
      positions.fits(file) ||
      hasHeads(file) ||
      beginsWithCounts(file) ||
      tgf.fits(file)
    );
  },
  read({ table }, draft) {
    draft.notes.push(...table.notes);
    const header = findHeader(table.rows, endColumns);
    if (header) readEdges(bodyUnder(table.rows, header.index, draft), header.columns, draft);
    else readBare(table, draft);
  },
};

/** As edges, the rows would have no loop and no repeat. */
function isWeightedList(rows: Row[]): boolean {
  const pairs = rows.map(({ cells }) => cells.slice(0, 2).sort());
  return (
    rows.every(({ cells }) => cells.every(isNumber)) &&
    new Set(pairs.map(String)).size === rows.length &&
    pairs.every(([a, b]) => a !== b)
  );
}

/** Lists of contacts start each row with its time, and some tables with its number. */
export const indexedEdges: GraphFormat = {
  name: 'indexed-edge-list',
  title: 'an edge list after a column of times or row numbers',
  fits({ table: { rows }, radius }) {
    const at = (row: number) => numberOf(rows[row]!.cells[0]);
    const width = rows[0]?.cells.length ?? 0;
    const rising = rows.every(
      ({ cells }, row) => cells.length === width && at(row) >= at(Math.max(0, row - 1)),
    );
    if (radius !== undefined || width < 3 || rows.length < 5 || !rising) return false;
    const [firsts, seconds, thirds] = [0, 1, 2].map(
      (column) => new Set(rows.map(({ cells }) => cells[column])),
    );
    const shared = (some = firsts!) =>
      [...some].filter((name) => seconds!.has(name)).length / Math.min(some.size, seconds!.size);
    const numbersRows =
      rows.every((_, row) => at(row) === at(0) + row) && seconds!.size < 0.8 * rows.length;
    const looped = rows.some(({ cells }) => cells[1] === cells[2]);
    return (
      !looped && thirds!.size > 2 && shared(thirds) >= 0.25 && (numbersRows || shared() < 0.25)
    );
  },
  read: ({ table }, draft) => readEdges(table.rows, [1, 2], draft),
};
