import { numberedNames } from '../../beeping/graph/graph.ts';
import { InputError } from '../../input-error.ts';
import type { GraphFormat, GraphText } from './format.ts';
import {
  columnsAsPairs,
  contentOf,
  type Fields,
  opensWith,
  readNeighbours,
  readPairs,
  SHAPES,
} from './json.ts';
import { isLikely, type Matrix, readMatrix, weightOf } from './matrix.ts';

function rowsIn(file: GraphText): unknown[][] {
  const content = file.once(contentOf, file.text);
  if (Array.isArray(content) && content.every(Array.isArray)) return content;
  throw new InputError(`This JSON is not a list of lists. ${SHAPES}`);
}

/** NumPy prints a matrix in brackets too, with no commas. */
const isList = (file: GraphText) => opensWith(file, /^\s*\[\s*\[/) && file.head.includes(',');

function matrixIn(file: GraphText): Matrix | undefined {
  const values = rowsIn(file) as number[][];
  const square = values.every((row) => row.length === values.length && row.every(Number.isFinite));
  if (!square) return undefined;
  const weights = Float32Array.from(values.flat(), (value) => weightOf(String(value)));
  return { names: numberedNames(values.length), values: weights };
}

export const jsonMatrix: GraphFormat = {
  name: 'json-matrix',
  fits: (file) => isList(file) && isLikely(file.once(matrixIn, file)),
  read: (file, draft) => readMatrix(file.once(matrixIn, file), draft),
};

export const jsonPairs: GraphFormat = {
  name: 'json-pairs',
  fits(file) {
    if (!isList(file) || jsonMatrix.fits(file)) return false;
    const rows = rowsIn(file);
    return rows.every(({ length }) => length === rows[0]!.length && (length === 2 || length === 3));
  },
  read: (file, draft) => readPairs(rowsIn(file), draft),
};

/** List i holds the neighbours of node i, and each of those lists i in turn. */
export const jsonLists: GraphFormat = {
  name: 'json-lists',
  fits(file) {
    if (!isList(file) || jsonMatrix.fits(file)) return false;
    const rows = rowsIn(file);
    const isOther = (other: unknown, node: number) =>
      typeof other === 'number' && other in rows && other !== node;
    if (!rows.every((row, node) => row.every((other) => isOther(other, node)))) return false;
    const sets = new Map<unknown, Set<unknown>>();
    const setOf = (node: unknown) =>
      sets.get(node) ?? sets.set(node, new Set(rows[node as number])).get(node)!;
    return rows.every((row, node) => row.every((other) => setOf(other).has(node)));
  },
  read: (file, draft) => readNeighbours({ ...rowsIn(file) } as unknown as Fields, draft),
};

export const jsonColumns: GraphFormat = {
  name: 'json-columns',
  fits: (file) => isList(file) && (columnsAsPairs(rowsIn(file))?.length ?? 0) > 2,
  read: (file, draft) => readPairs(columnsAsPairs(rowsIn(file)) ?? [], draft),
};
