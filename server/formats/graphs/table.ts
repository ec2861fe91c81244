import { ADJACENCY_ADVICE, ambiguousRow, hasHeads, readAdjacencyList } from './adjacency.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { numberOf, type PositionColumns, readPositions } from './positions.ts';
import { type Row, rowsOf } from './rows.ts';

/** How far down a header is looked for, under titles. */
const TOP_ROWS = 10;
const END_HEADINGS = [
  [
    /^(source|src|from|start|tail)(node)?(id|name)?$/,
    /^(target|dst|dest|destination|to|end|head)(node)?(id|name)?$/,
  ],
  [/^(node|vertex|id|name)(1|a)$/, /^(node|vertex|id|name)(2|b)$/],
] as const;

const isNumber = (cell?: string) => !Number.isNaN(numberOf(cell));

function columnOf({ cells }: Row, heading: RegExp): number {
  return cells.findIndex((cell) => heading.test(cell.toLowerCase().replace(/[([].*|[\s_.-]/g, '')));
}

function endColumns(row: Row): [number, number] | undefined {
  return END_HEADINGS.map(([a, b]): [number, number] => [columnOf(row, a), columnOf(row, b)]).find(
    (columns) => !columns.includes(-1),
  );
}

function positionColumns(row: Row, next?: Row): PositionColumns | undefined {
  const [x, y, z] = [columnOf(row, /^x$/), columnOf(row, /^y$/), columnOf(row, /^z$/)];
  if (x < 0 || y < 0 || !isNumber(next?.cells[x])) return undefined;
  const name = columnOf(row, /^(node)?(id|name|label|node)$/);
  return { name: name < 0 && Math.min(x, y) > 0 ? 0 : name, x, y, z };
}

function skipTitles(rows: Row[], count: number, draft: GraphDraft): Row[] {
  for (const { line } of rows.slice(0, count)) {
    draft.notes.push(`Line ${line} was read as a heading.`);
  }
  return rows.slice(count);
}

/** Rows of words over nothing but numbers are headings, whatever they say. */
function belowWords(rows: Row[], draft: GraphDraft): Row[] {
  const lastWords = rows.findLastIndex(({ cells }) => !cells.slice(0, 2).every(isNumber));
  const top = rows.slice(0, lastWords + 1);
  const headed =
    top.length < Math.min(4, rows.length) &&
    top.every(({ cells }) => !isNumber(cells[0]) && !(cells.length === 2 && isNumber(cells[1])));
  return headed ? skipTitles(rows, top.length, draft) : rows;
}

function readEdges(rows: Row[], columns: [number, number], draft: GraphDraft): void {
  for (const { line, cells } of rows) {
    const [a, b] = columns.flatMap((column) => (cells[column] ? [draft.node(cells[column])] : []));
    if (a === undefined) throw faultAt(line, 'The row names no node.');
    if (b !== undefined) draft.edge(a, b);
  }
  const lone = rows.find(({ cells }) => columns.some((column) => !cells[column]));
  if (lone) draft.notes.push(`Rows with one name, such as line ${lone.line}, were read as nodes.`);
}

function readBareEdges(rows: Row[], spaced: boolean, draft: GraphDraft): void {
  const [first, ...rest] = rows;
  if (!first) return;
  const fillsMatrix = ({ cells }: Row) =>
    cells.length >= rest.length &&
    cells.slice(1).every((cell) => /^[01](\.0*)?(e\+00)?$/.test(cell));
  if (rest.length >= 2 && first.cells.length === rows.length && rest.every(fillsMatrix)) {
    throw faultAt(
      first.line,
      'This looks like an adjacency matrix. List its edges under the header source,target.',
    );
  }
  const wordy = spaced && rows.find(({ cells }) => !cells.slice(2).every(isNumber));
  if (wordy) {
    throw faultAt(
      wordy.line,
      `There are more than two names. Quote names with spaces. ${ADJACENCY_ADVICE}`,
    );
  }
  const ambiguous = ambiguousRow(rows);
  if (ambiguous) {
    throw faultAt(
      ambiguous.line,
      `"${ambiguous.cells[2]}" could be a neighbour or a weight. ${ADJACENCY_ADVICE} Give an edge list a header such as source,target,weight, and positions a radius.`,
    );
  }
  if (rows.some(({ cells }) => cells.length > 2)) {
    draft.notes.push(
      'Columns after the second were ignored. If they are positions, give a radius.',
    );
  }
  const recurs = rest.some(({ cells }) => cells.some((cell) => first.cells.includes(cell)));
  if (rest.length > 0 && !recurs && !isNumber(first.cells[0])) {
    draft.notes.push(
      `Line ${first.line} was read as data. If a header, write it as source,target.`,
    );
  }
  readEdges(rows, [0, 1], draft);
}

/** Reads an edge list, an adjacency list with colons, or a list of positions. */
export function readTable(text: string, draft: GraphDraft, radius?: number): void {
  const { rows, spaced } = rowsOf(text, draft.notes);
  for (const [index, row] of rows.slice(0, TOP_ROWS).entries()) {
    const ends = endColumns(row);
    const positions = positionColumns(row, rows[index + 1]);
    if (!ends && !positions) continue;
    const heading = row.cells.join();
    const body = skipTitles(rows, index, draft).filter(({ cells }) => cells.join() !== heading);
    const wide = body.find(({ cells }) => cells.length > row.cells.length);
    if (wide) {
      throw faultAt(
        wide.line,
        'The row is wider than the header. Quote cells that hold the separator.',
      );
    }
    if (ends) readEdges(body, ends, draft);
    else if (positions) readPositions(body, positions, radius, draft);
    return;
  }
  if (radius === undefined && hasHeads(text)) {
    readAdjacencyList(text, draft);
    return;
  }
  if (rows[0] && columnOf(rows[0], /^(neighbou?rs|adjacent|adjacency(list)?)$/) > 0) {
    throw faultAt(
      rows[0].line,
      `A column of neighbours is not read. Remove this header. ${ADJACENCY_ADVICE}`,
    );
  }
  const body = belowWords(rows, draft);
  if (radius === undefined) {
    readBareEdges(body, spaced, draft);
    return;
  }
  const width = body[0]?.cells.length ?? 0;
  const x = width > 2 ? 1 : 0;
  draft.notes.push(
    `With no header, the columns were read as ${x ? 'name, ' : ''}x, y${width > 3 ? ', z' : ''}.`,
  );
  readPositions(body, { name: x - 1, x, y: x + 1, z: width > 3 ? 3 : -1 }, radius, draft);
}
