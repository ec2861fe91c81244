import { InputError } from '../../input-error.ts';
import { Body } from '../tables/body.ts';
import {
  type Column,
  chosenColumns,
  hasChosenHeadings,
  indexOfHeading,
  kindOf,
} from '../tables/column.ts';
import { recurs } from '../tables/head.ts';
import { isNumber, nameReader } from '../tables/numbers.ts';
import type { Row, Table } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import { readEdges } from './edges.ts';
import { type Ends, findEnds } from './ends.ts';
import type { GraphFormat } from './format.ts';
import { endColumns, sureEndColumns } from './headings.ts';

const TWO_WAYS =
  'Keep only the edges, each on a line of its own, as "a,b". Or write each node with its neighbours, as "a: b c".';

/** Words such as tx and rx are no header if they come again, as the names of nodes do. */
function isEdgeHeader(row: Row, below: readonly Row[]): boolean {
  return (
    sureEndColumns(row) !== undefined || (endColumns(row) !== undefined && !recurs(row, below))
  );
}

/** Reads a table of edges. `choice` is the user's choice of columns, such as `tx,rx`. */
export function readEdgeBody(body: Body, choice: string | undefined, draft: GraphDraft): void {
  const ends = choice === undefined ? foundEnds(body) : chosenColumns(body.columns, choice);
  const [first, second, more] = ends.map(({ index }) => index);
  if (first === undefined || second === undefined || more !== undefined) {
    throw new InputError(
      '--columns takes two columns, for the ends of an edge. For positions, give a radius too.',
    );
  }
  draft.hasColumns = true;
  for (const line of body.passedOver) draft.notes.push(`Line ${line} was read as a heading.`);
  if (choice === undefined && !body.isNamed && body.columns.length > 2) {
    draft.notes.push(
      `The nodes were read from columns ${ends.join(' and ')}. Choose others with --columns.`,
    );
  }
  const check = !body.header && choice === undefined ? shapeCheck(body) : undefined;
  readEdges(body.rows(check), [first, second], body.sample, draft);
}

function foundEnds(body: Body): Ends {
  const { header, columns, sample, isNamed } = body;
  if (sample.every(({ cells }) => cells.length === 1)) {
    const isProse = ({ cells }: Row) => /[=:]|\w[-–>]+\w|\w\.$/.test(cells[0]!);
    const joined = !header && sample.find(isProse);
    if (joined) throw faultAt(joined.line, `No line has two names. ${TWO_WAYS}`);
    return columns.slice(0, 2) as Ends;
  }
  if (
    indexOfHeading(header ?? sample[0]!, /^(neighbou?rs|adjacen(t|cy(list)?))$/) > 0 &&
    !isNamed
  ) {
    throw new InputError(`A column of neighbours is not read. ${TWO_WAYS}`);
  }
  const ends = findEnds(body);
  const cells = sample.slice(0, 20).flatMap((row) => row.cells.slice(1, 100));
  const isLikeMatrix =
    columns.length > 3 && 3 * cells.filter((cell) => cell === '0').length > cells.length;
  if (isLikeMatrix && !isNamed && sample.length <= 2 * columns.length) {
    throw new InputError(
      'This looks like a matrix. One must be square, with a number in each cell, and the same names on its rows and columns.',
    );
  }
  if (ends) return ends;
  // No choice of columns would mend rows of several shapes.
  if (!header) sample.filter(({ line }) => line < Infinity).forEach(shapeCheck(body));
  throw new InputError(
    'It is not clear which columns hold the two ends of an edge. Choose them with --columns, by heading or by number from 1. If the rows are positions, give a radius.',
  );
}

/** A third name on only some lines may be a neighbour, a weight, or half of a name with a space. */
function shapeCheck({ columns }: Body): (row: Row) => void {
  const named = columns.filter((one) => one.mayHoldNames);
  const fewest = 1 + Math.max(1, ...named.map(({ index }) => index));
  const isNumbered = named.every(({ kind }) => kind !== 'word');
  return ({ line, cells }) => {
    const isNode = cells.length === 1 && (!isNumbered || isNumber(cells[0]));
    if (isNode || (cells.length >= fewest && cells.length <= columns.length)) return;
    const lengths = `this has ${cells.length}, and another ${columns.length}`;
    throw faultAt(line, `The rows are of different lengths: ${lengths}. ${TWO_WAYS}`);
  };
}

/** Over rows such as `Ann,Ben`, a first row such as `left,right` may be a header or an edge. */
function requireFirstRowIsData(table: Table): void {
  const [first, second] = table.top;
  if (!first || !second || first.cells.some((cell) => kindOf(cell) !== 'word')) return;
  const pattern = ({ cells }: Row) => cells.join().replace(/\d+/g, '0');
  const isListOfNodes = first.cells.length === 1 && second.cells.length === 1;
  if (isListOfNodes || pattern(first) === pattern(second) || recurs(first, table.rows())) return;
  throw faultAt(
    first.line,
    `This may be a title, a header or data, since its words stand in no other row. If it is no data, remove it. If it is, put "source${table.separator ?? ' '}target" above it.`,
  );
}

/** Over rows such as `node2,node3`, the header `node1,node2` may as well be the first edge. */
function requireHeaderIsNoEdge(header: Row, { columns }: Body): void {
  const stemOf = (name = '') => /^(.+?)(\d+|[a-z])$/i.exec(name)?.[1];
  const isLikeItsNames = ({ heading = '', cells }: Column) =>
    /[12ab]$/i.test(heading) && cells.some((cell) => stemOf(cell) === stemOf(heading));
  if (!sureEndColumns(header)?.some((at) => isLikeItsNames(columns[at]!))) return;
  throw faultAt(
    header.line,
    'This may be a header or an edge, since the nodes have such names. If it is a header, head the two ends source and target instead. If not, put such a header above it.',
  );
}

export const edgeList: GraphFormat = {
  name: 'edge-list',
  ending: /\.(edgelist|edges|el|ncol)$/,
  fits: () => true,
  read({ table, columns: choice }, draft) {
    const isChosen = (row: Row) => choice !== undefined && hasChosenHeadings(row, choice);
    const body = new Body(table, (row, below) => isChosen(row) || isEdgeHeader(row, below));
    readEdgeBody(body, choice, draft);
    if (body.header && !isChosen(body.header)) requireHeaderIsNoEdge(body.header, body);
    if (!body.header && body.passedOver.length === 0) requireFirstRowIsData(table);
  },
};

/** Lists of contacts start each row with its time. Where the file shows that, it is an edge list. */
export const indexedEdges: GraphFormat = {
  name: 'indexed-edge-list',
  fits: () => false,
  read: ({ table }, draft) => readEdgeBody(new Body(table, isEdgeHeader), '2,3', draft),
};

/** PyTorch Geometric's `edge_index`, saved as text: a row of sources over a row of targets. */
export const edgeRows: GraphFormat = {
  name: 'edge-rows',
  fits({ table: { top } }) {
    const [sources = [], targets = []] = top.map(({ cells }) => cells);
    // Up to four columns may be two edges, each with a weight and a time.
    const isWide = top.length === 2 && sources.length > 4 && sources.length === targets.length;
    const isEdge = (source: string, at: number) =>
      source !== targets[at] && kindOf(source) === 'whole' && kindOf(targets[at]!) === 'whole';
    return isWide && sources.every(isEdge);
  },
  read({ table: { top } }, draft) {
    const [sources, targets, more] = top;
    if (!sources || more || sources.cells.length !== targets?.cells.length) {
      throw faultAt(1, 'Two rows of one length are needed: the sources, and the targets.');
    }
    draft.notes.push('Each column was read as an edge.');
    const nameIn = nameReader([...sources.cells, ...targets.cells]);
    const node = (cell: string) => draft.node(nameIn(cell));
    for (const [at, source] of sources.cells.entries())
      draft.edge(node(source), node(targets.cells[at]!));
  },
};
