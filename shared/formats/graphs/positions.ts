import { type Point, pairsWithin } from '../../graph/disk.ts';
import { InputError } from '../../input-error.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';
import {
  bodyUnder,
  columnOf,
  findHeader,
  hasEdgeHeader,
  noteHeadings,
  wordRows,
} from './headings.ts';
import { matrix } from './matrix.ts';
import { isNumber, numberOf, type Row } from './rows.ts';

interface PositionColumns {
  name: number;
  x: number;
  y: number;
  z: number;
}

/** Point `i` is the place of the draft's node `i`. */
export function joinWithin(points: Point[], radius: number | undefined, draft: GraphDraft): void {
  if (radius === undefined) {
    throw new InputError('The file holds positions. Give a radius within which nodes are joined.');
  }
  for (const [a, b] of pairsWithin(points, radius)) draft.edge(a, b);
  draft.positioned = true;
  draft.notes.push(`Nodes at most ${radius} apart were joined.`);
}

/** A column of -1 is absent. */
function readPositions(
  rows: Row[],
  columns: PositionColumns,
  radius: number | undefined,
  draft: GraphDraft,
): void {
  const points = rows.map(({ line, cells }, index): Point => {
    const name = columns.name < 0 ? String(index) : cells[columns.name];
    if (!name) throw faultAt(line, 'The node has no name.');
    if (draft.has(name)) throw faultAt(line, `"${name}" already has a position.`);
    draft.node(name);
    const coordinate = (axis: 'x' | 'y' | 'z') => {
      const cell = cells[columns[axis]] ?? '';
      const value = numberOf(cell);
      if (Number.isFinite(value)) return value;
      throw faultAt(line, `${axis} must be a number, but is "${cell}".`);
    };
    return [coordinate('x'), coordinate('y'), columns.z < 0 ? 0 : coordinate('z')];
  });
  if (
    rows.some(({ cells }) => cells[columns.x]?.includes(',') || cells[columns.y]?.includes(','))
  ) {
    draft.notes.push('Commas in coordinates were read as decimal marks.');
  }
  joinWithin(points, radius, draft);
}

function positionColumns(row: Row, next?: Row): PositionColumns | undefined {
  const [x, y, z] = [columnOf(row, /^x$/), columnOf(row, /^y$/), columnOf(row, /^z$/)];
  if (x < 0 || y < 0 || !isNumber(next?.cells[x])) return undefined;
  const name = columnOf(row, /^(node)?(id|name|label|node)$/);
  return { name: name < 0 && Math.min(x, y) > 0 ? 0 : name, x, y, z };
}

export const positions: GraphFormat = {
  name: 'positions',
  title: 'a list of positions',
  fits(file) {
    const { table, radius } = file;
    const headed = findHeader(table.rows, positionColumns) !== undefined;
    return !hasEdgeHeader(file) && (radius !== undefined || (headed && !matrix.fits(file)));
  },
  read({ table: { rows }, radius }, draft) {
    const header = findHeader(rows, positionColumns);
    if (header)
      return readPositions(bodyUnder(rows, header.index, draft), header.columns, radius, draft);
    const headings = wordRows(rows);
    noteHeadings(rows.slice(0, headings), draft);
    const width = rows[headings]?.cells.length ?? 0;
    const x = width > 2 ? 1 : 0;
    draft.notes.push(
      `With no header, the columns were read as ${x ? 'name, ' : ''}x, y${width > 3 ? ', z' : ''}.`,
    );
    readPositions(
      rows.slice(headings),
      { name: x - 1, x, y: x + 1, z: width > 3 ? 3 : -1 },
      radius,
      draft,
    );
  },
};
