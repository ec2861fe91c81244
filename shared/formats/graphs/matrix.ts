import { numberedNames } from '../../graph/graph.ts';
import { InputError } from '../../input-error.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';
import { isNumber, numberOf, type Table } from './rows.ts';

export interface Matrix {
  names: readonly string[];
  values: number[][];
  /** Its size is declared, or its rows and columns bear the same names. */
  confirmed?: boolean;
}

/** What stands for no edge, in a table of weights or distances. */
const NOTHING = /^(|-|na|nan|inf(inity)?|false)$/i;

/** Tables of distances often have this for a pair with no link. */
const NO_LINK = -1;

function weightOf(cell = ''): number {
  return cell === '0' || NOTHING.test(cell) ? 0 : /^(true|x)$/i.test(cell) ? 1 : numberOf(cell);
}

/** Tries each place that a count, a header and a column of names may have. */
function matrixIn(table: Table): Matrix | undefined {
  const titled = table.rows[0]?.cells.length === 1 && !isNumber(table.rows[0].cells[0]);
  const counted = /^(\d+)(,\1)?$/.exec(table.rows[0]?.cells.join() ?? '')?.[1];
  const hasCount =
    [1, 2].some((more) => Number(counted) === table.rows.length - more) && Number(counted) > 0;
  const rows = table.rows.slice(Number(hasCount || titled));
  if (rows.length === 0 || rows.length > rows[0]!.cells.length + 1) return undefined;
  const all = rows.map(({ cells }) =>
    cells.map((cell) => cell.replace(/^\[+|\]+$/g, '')).filter((cell, at) => cell || !cells[at]),
  );
  const [header, ...below] = all as [string[], ...string[][]];
  const firsts = (some: string[][]) => some.map((cells) => cells[0]!);
  const columns = header.slice(-below.length);
  const labelled =
    below.length > 0 &&
    [0, 1].includes(header.length - below.length) &&
    sameSet(columns, firsts(below)) &&
    // With a number in the corner, the first row and column of a plain matrix would pass for names.
    (header.length === below.length ||
      !isNumber(header[0]) ||
      (columns.length > 2 && columns.every((name, at) => Number(name) === at + 1)));
  const layouts = [
    { if: labelled, body: below, skip: 1, names: columns, confirmed: true },
    { if: true, body: all, skip: 0, names: numberedNames(all.length), confirmed: hasCount },
    { if: header.length === below.length, body: below, skip: 0, names: header },
    {
      if: header[0] === '' && header.length === all.length,
      body: below,
      skip: 1,
      names: firsts(below),
    },
    { if: !isNumber(header[0]), body: all, skip: 1, names: firsts(all) },
  ];
  for (const { if: possible, body, skip, names, confirmed } of layouts) {
    const width = body.length + skip;
    // A spreadsheet leaves empty cells at the end of a row out.
    const square = body.every(
      ({ length }) =>
        length === width || (names === columns && length < width && !isNumber(header[0])),
    );
    if (!possible || !square || new Set(names).size < names.length) continue;
    const byName = new Map(body.map((cells) => [cells[0], cells]));
    const ordered = names === columns ? names.map((name) => byName.get(name)!) : body;
    const values = ordered.map((cells) => names.map((_, column) => weightOf(cells[column + skip])));
    if (!values.some((row) => row.includes(Number.NaN))) return { names, values, confirmed };
  }
  return undefined;
}

function sameSet(some: string[], others: string[]): boolean {
  const set = new Set(some);
  return set.size === new Set(others).size && others.every((one) => set.has(one));
}

function isSymmetric({ values }: Matrix): boolean {
  return values.every((row, a) => row.every((value, b) => (value !== 0) === (values[b]![a] !== 0)));
}

/** A few rows of a weighted edge list are square too, so a small table needs more than its shape. */
export function isLikely(matrix: Matrix | undefined): matrix is Matrix {
  if (!matrix) return false;
  const { values, confirmed } = matrix;
  const hollow = [0, NO_LINK].some((none) => values.every((row, node) => row[node] === none));
  const binary = values.every((row) => row.every((value) => value === 0 || value === 1));
  if (values.length < 3) return Boolean(confirmed) && hollow;
  return confirmed || binary || hollow || (values.length > 4 && isSymmetric(matrix));
}

/** -1 stands for no edge if no zero does, and the other cells are weights. Beside zeros it is a sign. */
function withZerosForNoEdge(matrix: Matrix, notes: string[]): Matrix {
  const { values } = matrix;
  const somePair = (holds: (value: number) => boolean) =>
    values.some((row, a) => row.some((value, b) => a !== b && holds(value)));
  const hasZero = somePair((value) => value === 0);
  const hasNegative = somePair((value) => value < 0);
  if (hasNegative && !hasZero && !somePair((value) => value < 0 && value !== NO_LINK)) {
    notes.push('Cells of -1 were read as no edge.');
    return { ...matrix, values: values.map((row) => row.map((value) => Math.max(0, value))) };
  }
  if (hasNegative) notes.push('Negative cells were read as edges. Only zero is no edge.');
  else if (!hasZero && somePair((value) => value !== 1)) {
    notes.push('No pair has a zero, so every pair was joined. Put 0 where there is no edge.');
  }
  return matrix;
}

export function readMatrix(given: Matrix | undefined, draft: GraphDraft): void {
  if (!given)
    throw new InputError(
      'An adjacency matrix has as many rows of numbers as columns. This has not.',
    );
  const matrix = withZerosForNoEdge(given, draft.notes);
  const symmetric = isSymmetric(matrix);
  draft.directed = !symmetric;
  for (const name of matrix.names) draft.node(name);
  for (const [a, row] of matrix.values.entries()) {
    for (let b = symmetric ? a : 0; b < row.length; b++) if (row[b] !== 0) draft.edge(a, b);
  }
}

export const matrix: GraphFormat = {
  name: 'matrix',
  title: 'an adjacency matrix',
  fits: (file) => file.radius === undefined && isLikely(file.once(matrixIn, file.table)),
  read: (file, draft) => readMatrix(file.once(matrixIn, file.table), draft),
};
