import { numberedNames, TooLarge } from '../../beeping/graph/graph.ts';
import { InputError } from '../../input-error.ts';
import { isNumber, roughNumber } from '../tables/numbers.ts';
import type { Row, Table } from '../tables/table.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';

export interface Matrix {
  names: readonly string[];
  /** Row by row. */
  values: Float32Array;
  /** Its size is declared, or its rows and columns bear the same names. */
  confirmed?: boolean;
}

/** What stands for no edge, in a table of weights or distances. */
const NOTHING = /^(|-|na|nan|inf(inity)?|∞|false)$/i;
/** Tables of distances have -1 for a pair with no link, or a number such as 999 far above the rest. */
const FAR_FACTOR = { ofNines: 10, ofOthers: 100 };
/** So many rows, all linked, are at the limit on edges. */
const MOST_ROWS = 6325;
const MOST_COMMENTS = 1000;
/** Keeps a tiny weight from becoming zero in 32 bits. */
const LEAST_WEIGHT = 1e-30;

export function weightOf(cell = ''): number {
  if (cell === '1' || cell === '0') return Number(cell);
  const weight = NOTHING.test(cell) ? 0 : /^(true|x)$/i.test(cell) ? 1 : roughNumber(cell);
  return Math.sign(weight) * Math.max(LEAST_WEIGHT, Math.abs(weight));
}

/** NumPy prints a matrix in brackets. */
function cellsOf({ cells }: Row): string[] {
  if (!cells[0]!.startsWith('[') && !cells.at(-1)!.endsWith(']')) return cells;
  return cells.map((cell) => cell.replace(/^\[+|\]+$/g, '')).filter(Boolean);
}

/** Where the values stand: under a title or a count, perhaps under names, and perhaps after names. */
function layoutsOf({ top }: Table) {
  const [first = [], second = []] = top.slice(0, 2).map(cellsOf);
  const count = Number(/^(\d+)(,\1)?$/.exec(first.join())?.[1]);
  const hasCount = count > 0 && [count, count + 1].includes(second.length) && first.length < 3;
  const titles = Number(hasCount || (first.length === 1 && !isNumber(first[0])));
  const [header = [], next = []] = top.slice(titles).slice(0, 2).map(cellsOf);
  const { length } = header;
  // With a number in the corner, the first row and column of a plain matrix would pass for names.
  const hasCorner =
    !isNumber(header[0]) ||
    (length > 3 && header.slice(1).every((name, at) => Number(name) === at + 1));
  return [
    hasCorner && { above: titles + 1, before: 1, size: length - 1, names: header.slice(1) },
    next.length === length + 1 && { above: titles + 1, before: 1, size: length, names: header },
    { above: titles, before: 0, size: length, names: numberedNames(length), confirmed: hasCount },
    !header.includes('') && { above: titles + 1, before: 0, size: length, names: header },
    !isNumber(header[0]) && { above: titles, before: 1, size: length - 1, names: undefined },
  ].filter((layout) => layout !== false);
}

type Layout = ReturnType<typeof layoutsOf>[number];

/** Undefined unless the table is square in this layout. A cell that is no number is NaN. */
function matrixAs(table: Table, layout: Layout, lineCount: number): Matrix | undefined {
  const { above, before, size, names, confirmed } = layout;
  const isLabelled = names !== undefined && before === 1;
  const places = new Map(names?.map((name, at) => [name, at]));
  if (
    size < 1 ||
    size > lineCount ||
    lineCount > 2 * size + MOST_COMMENTS ||
    (names && places.size < size)
  )
    return undefined;
  // R heads the columns V1, V2, … and the rows 1, 2, …
  const inOrder = !isLabelled || !places.has(table.top[above]?.cells[0] ?? '');
  if (isLabelled && inOrder && table.top[above - 1]!.cells[0] !== '') return undefined;

  if (size > MOST_ROWS) throw new TooLarge(MOST_ROWS, 'rows in a matrix');
  const values = new Float32Array(size * size);
  const labels: string[] = [];
  let skipped = 0;
  for (const row of table.rows()) {
    if (skipped++ < above) continue;
    const cells = cellsOf(row);
    const at = inOrder ? labels.length : places.get(cells[0]!);
    // A spreadsheet leaves empty cells at the end of a row out.
    const fits = cells.length === size + before || (!inOrder && cells.length < size + before);
    if (!fits || at === undefined || labels.length === size) return undefined;
    labels.push(cells[0]!);
    for (let column = 0; column < size; column++)
      values[at * size + column] = weightOf(cells[column + before]);
  }
  if (labels.length < size || (before === 1 && new Set(labels).size < size)) return undefined;
  return {
    names: before === 1 && inOrder ? labels : names!,
    values,
    confirmed: confirmed || !inOrder,
  };
}

function matrixIn({ table, lineCount }: { table: Table; lineCount: number }): Matrix | undefined {
  let damaged: Matrix | undefined;
  for (const layout of layoutsOf(table)) {
    const matrix = matrixAs(table, layout, lineCount);
    const gaps = matrix?.values.filter(Number.isNaN).length;
    if (gaps === 0) return matrix;
    if (gaps === 1 && layout.size > 3) damaged ??= matrix;
  }
  return damaged;
}

/** Whether this holds for any cell off the diagonal. */
function somePair({ names, values }: Matrix, holds: (value: number, mirrored: number) => boolean) {
  const size = names.length;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      if (a !== b && holds(values[a * size + b]!, values[b * size + a]!)) return true;
    }
  }
  return false;
}

/** A few rows of a weighted edge list are square too, so a small table needs more than its shape. */
export function isLikely(matrix: Matrix | undefined): matrix is Matrix {
  if (!matrix) return false;
  const { names, values, confirmed } = matrix;
  const size = names.length;
  const diagonal = names
    .map((_, node) => values[node * size + node]!)
    .filter((value) => !Number.isNaN(value));
  const isHollow = [0, -1].some((none) => diagonal.every((value) => value === none));
  if (size < 3) return Boolean(confirmed) && isHollow;
  if (confirmed || isHollow || values.every((value) => value === 0 || value === 1)) return true;
  return !somePair(matrix, (value, mirrored) =>
    size > 4 ? !value !== !mirrored : value !== mirrored,
  );
}

/** The marks in a matrix that may stand for no edge. */
function marksIn(matrix: Matrix): number[] {
  const size = matrix.names.length;
  const kinds = new Set<number>();
  let [largest, next] = [-Infinity, -Infinity];
  matrix.values.forEach((value, at) => {
    if (at % (size + 1) === 0) return;
    kinds.add(value === -1 ? value : 2 * Math.sign(value));
    if (value > largest) [largest, next] = [value, largest];
    else if (value < largest && value > next) next = value;
  });
  const marks = kinds.has(0) ? [0] : [];
  // Beside 0 and 1 alone, -1 is the sign of an edge.
  if (kinds.has(-1) && !kinds.has(-2) && !(kinds.has(0) && largest <= 1)) marks.push(-1);
  const areNines = /^99+$/.test(String(largest));
  const factor = areNines
    ? FAR_FACTOR.ofNines
    : marks.length === 0
      ? FAR_FACTOR.ofOthers
      : Infinity;
  const standsAlone = areNines && next === -Infinity;
  if (standsAlone || (next > 0 && largest >= factor * next)) marks.push(largest);
  // Where all pairs are alike, all are joined.
  return marks.length === 0 && next === -Infinity ? [0] : marks;
}

export function readMatrix(matrix: Matrix | undefined, draft: GraphDraft): void {
  if (!matrix)
    throw new InputError(
      'An adjacency matrix has as many rows of numbers as columns. This has not.',
    );
  const { names, values } = matrix;
  const size = names.length;
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) {
    throw new InputError(
      `This looks like a matrix, but its cell in row ${Math.floor(gap / size) + 1} and column ${(gap % size) + 1} is not a number.`,
    );
  }
  const [none, other] = marksIn(matrix);
  if (none === undefined || other !== undefined) {
    const cause = other
      ? `Both ${none} and ${other} may stand for no edge`
      : 'No cell stands for no edge';
    throw new InputError(`${cause}. Put 0 wherever there is none, and 1 wherever there is one.`);
  }
  if (none !== 0) draft.notes.push(`Cells of ${none} were read as no edge.`);
  for (const name of names) draft.node(name);
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      const [there, back] = [values[a * size + b] !== none, values[b * size + a] !== none];
      if (there || back) draft.edge(a, b);
      if (there !== back) draft.directed = true;
    }
  }
}

export const matrix: GraphFormat = {
  name: 'matrix',
  fits: (file) => isLikely(file.once(matrixIn, file)),
  // As edges with weights, three rows would have no loop and no repeat.
  rulesOutEdgeList({ table: { top } }) {
    const pairs = top.map(({ cells }) => [...new Set(cells.slice(0, 2))].sort());
    const areEdges =
      pairs.every(({ length }) => length === 2) && new Set(pairs.map(String)).size === top.length;
    return top.length > 3 || !areEdges || !top.every(({ cells }) => cells.every(isNumber));
  },
  read: (file, draft) => readMatrix(file.once(matrixIn, file), draft),
};
