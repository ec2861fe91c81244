import { numberedNames } from '../../graph/graph.ts';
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
import { isLikely, type Matrix, readMatrix } from './matrix.ts';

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
  return square ? { names: numberedNames(values.length), values } : undefined;
}

export const jsonMatrix: GraphFormat = {
  name: 'json-matrix',
  title: 'an adjacency matrix in JSON',
  fits: (file) => isList(file) && isLikely(matrixIn(file)),
  read: (file, draft) => readMatrix(matrixIn(file), draft),
};

export const jsonPairs: GraphFormat = {
  name: 'json-pairs',
  title: 'a list of edges in JSON',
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
  title: "a list of each node's neighbours in JSON",
  fits(file) {
    if (!isList(file) || jsonMatrix.fits(file)) return false;
    const rows = rowsIn(file);
    const isOther = (other: unknown, node: number) =>
      typeof other === 'number' && other in rows && other !== node;
    if (!rows.every((row, node) => row.every((other) => isOther(other, node)))) return false;
    const sets = rows.map((row) => new Set(row));
    return rows.every((row, node) => row.every((other) => sets[other as number]!.has(node)));
  },
  read: (file, draft) => readNeighbours({ ...rowsIn(file) } as unknown as Fields, draft),
};

export const jsonColumns: GraphFormat = {
  name: 'json-columns',
  title: 'a list of sources and one of targets in JSON',
  fits: (file) => isList(file) && (columnsAsPairs(rowsIn(file))?.length ?? 0) > 2,
  read: (file, draft) => readPairs(columnsAsPairs(rowsIn(file)) ?? [], draft),
};
