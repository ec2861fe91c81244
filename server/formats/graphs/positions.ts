import { type Point, pairsWithin } from '../../../shared/graph/disk.ts';
import { InputError } from '../../../shared/input-error.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import type { Row } from './rows.ts';

export interface PositionColumns {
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

/** Takes a decimal comma too. NaN for anything but a plain number. */
export function numberOf(cell = ''): number {
  const text = cell.replace(',', '.').replace('\u2212', '-');
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** A column of -1 is absent. */
export function readPositions(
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
