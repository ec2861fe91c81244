import { type Point, pairsWithin } from '../../graph/disk.ts';
import { InputError } from '../../input-error.ts';
import type { Column } from './columns.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { type Body, bodyByContrast, bodyUnder, chosenHeader, hasSureEdgeHeader } from './header.ts';
import { matrix } from './matrix.ts';
import { type PositionColumns, positionColumns, positionHeader } from './position-columns.ts';
import { numberOf, type Row } from './rows.ts';

/** The mean radius, by the IUGG. Distances on this sphere are within 0.5% of the true ones. */
const EARTH_RADIUS_M = 6_371_009;

/** Point `i` is the place of the draft's node `i`. */
export function joinWithin(points: Point[], radius: number | undefined, draft: GraphDraft): void {
  if (radius === undefined) {
    throw new InputError('The file holds positions. Give a radius within which nodes are joined.');
  }
  let joined = 0;
  for (const [a, b] of pairsWithin(points, radius)) {
    draft.edge(a, b);
    joined++;
  }
  draft.positioned = true;
  draft.notes.push(`Nodes at most ${radius} apart were joined.`);
  if (points.length > 3 && joined === (points.length * (points.length - 1)) / 2) {
    draft.notes.push(
      'That is every pair. If the positions are in degrees, head their columns lat and lon.',
    );
  }
}

function coordinateIn({ line, cells }: Row, column: Column, axis: string, most = Infinity): number {
  const cell = cells[column.index] ?? '';
  const value = numberOf(cell);
  if (!Number.isFinite(value)) throw faultAt(line, `${axis} must be a number, but is "${cell}".`);
  if (Math.abs(value) <= most) return value;
  throw faultAt(line, `${axis} must be from -${most} to ${most} degrees, but is "${cell}".`);
}

/** Degrees become metres from the centre of the Earth. */
function pointIn(row: Row, { x, y, z, inDegrees }: PositionColumns): Point {
  const height = z ? coordinateIn(row, z, 'z') : 0;
  if (!inDegrees) return [coordinateIn(row, x, 'x'), coordinateIn(row, y, 'y'), height];
  const longitude = (coordinateIn(row, x, 'The longitude', 360) * Math.PI) / 180;
  const latitude = (coordinateIn(row, y, 'The latitude', 90) * Math.PI) / 180;
  const fromCentreM = EARTH_RADIUS_M + height;
  const fromAxisM = fromCentreM * Math.cos(latitude);
  return [
    fromAxisM * Math.cos(longitude),
    fromAxisM * Math.sin(longitude),
    fromCentreM * Math.sin(latitude),
  ];
}

export function readPositionRows(body: Body, file: GraphText, draft: GraphDraft): void {
  const { radius, columns: choice } = file;
  const columns = positionColumns(body, choice, draft.notes);
  draft.hasColumns = true;
  const points = body.rows.map((row, at) => {
    const name = columns.name ? row.cells[columns.name.index] : String(at);
    if (!name) throw faultAt(row.line, 'The node has no name.');
    if (draft.has(name)) throw faultAt(row.line, `"${name}" already has a position.`);
    draft.node(name);
    return pointIn(row, columns);
  });
  const hasComma = ({ cells }: Row) =>
    [columns.x, columns.y].some(({ index }) => cells[index]?.includes(','));
  if (body.rows.some(hasComma))
    draft.notes.push('Commas in coordinates were read as decimal marks.');
  if (columns.inDegrees)
    draft.notes.push('The positions are in degrees, and the radius in metres.');
  joinWithin(points, radius, draft);
}

export const positions: GraphFormat = {
  name: 'positions',
  title: 'a list of positions',
  fits(file) {
    const { table, radius } = file;
    if (hasSureEdgeHeader(table)) return false;
    return radius !== undefined || (positionHeader(table.rows) !== undefined && !matrix.fits(file));
  },
  read(file, draft) {
    const { rows } = file.table;
    const index = chosenHeader(rows, file.columns) ?? positionHeader(rows);
    const body = index === undefined ? bodyByContrast(rows, draft) : bodyUnder(rows, index, draft);
    readPositionRows(body, file, draft);
  },
};
