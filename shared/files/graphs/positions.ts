import { fewestPairsWithin, type Point, pairsWithin } from '../../beeping/graph/disk.ts';
import { InputError } from '../../input-error.ts';
import { Body } from '../tables/body.ts';
import { type Column, hasChosenHeadings } from '../tables/column.ts';
import { nameReader } from '../tables/numbers.ts';
import type { Row } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import { type Axes, findAxes, isPositionHeader } from './axes.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { sureEndColumns } from './headings.ts';

/** The mean radius, by the IUGG. Distances on this sphere are within 0.5% of the true ones. */
const EARTH_RADIUS_M = 6_371_009;
/** Of so many points it is quickly seen whether they are far too crowded. */
const MOST_FORESEEN = 100_000;
/** Titles and comments, in a file that is near the limit on nodes. */
const MOST_OTHER_LINES = 10_000;

/** Point `i` is the place of the draft's node `i`. */
export function joinWithin(points: Point[], radius: number | undefined, draft: GraphDraft): void {
  if (radius === undefined) {
    throw new InputError('The file holds positions. Give a radius within which nodes are joined.');
  }
  draft.expect(0, fewestPairsWithin(points.slice(0, MOST_FORESEEN), radius));
  for (const [a, b] of pairsWithin(points, radius)) draft.edge(a, b);
  draft.positioned = true;
  draft.notes.push(`Nodes at most ${radius} apart were joined.`);
}

/** Degrees become metres from the centre of the Earth. */
function onEarth([longitude, latitude, heightM]: Point, line: number): Point {
  if (Math.abs(latitude) > 90)
    throw faultAt(line, `The latitude must be from -90 to 90 degrees, but is ${latitude}.`);
  if (Math.abs(longitude) > 360)
    throw faultAt(line, `The longitude must be from -360 to 360 degrees, but is ${longitude}.`);
  const [east, north] = [(longitude * Math.PI) / 180, (latitude * Math.PI) / 180];
  const fromCentreM = EARTH_RADIUS_M + heightM;
  const fromAxisM = fromCentreM * Math.cos(north);
  return [fromAxisM * Math.cos(east), fromAxisM * Math.sin(east), fromCentreM * Math.sin(north)];
}

function pointsIn(body: Body, { name, coordinates, inDegrees }: Axes, draft: GraphDraft): Point[] {
  const nameIn = nameReader(name?.cells ?? []);
  const readers = body.numbersIn(coordinates);
  function coordinateIn(row: Row, axis: number): number {
    const value = readers[axis]?.(row) ?? 0;
    if (Number.isFinite(value)) return value;
    const cell = row.cells[(coordinates[axis] as Column).index] ?? '';
    throw faultAt(row.line, `${'xyz'[axis]} must be a number, but is "${cell}".`);
  }
  return Array.from(body.rows(), (row, at) => {
    const id = name ? nameIn(row.cells[name.index] ?? '') : String(at);
    if (!id) throw faultAt(row.line, 'The node has no name.');
    if (draft.has(id)) throw faultAt(row.line, `"${id}" already has a position.`);
    draft.node(id);
    const point: Point = [coordinateIn(row, 0), coordinateIn(row, 1), coordinateIn(row, 2)];
    return inDegrees ? onEarth(point, row.line) : point;
  });
}

/** Places of one town, in degrees, are far from the origin and close to each other. */
function mayBeDegrees(points: Point[], radius: number): boolean {
  const [[x, y] = [0, 0]] = points;
  const isOnEarth = Math.max(Math.abs(x), Math.abs(y)) <= 180 && Math.hypot(x, y) > 10;
  const areClose = points.every((point) => Math.hypot(point[0] - x, point[1] - y) < 1);
  return points.length > 1 && isOnEarth && areClose && radius >= 2;
}

export function readPositionBody(body: Body, file: GraphText, draft: GraphDraft): void {
  const { radius, columns: choice } = file;
  const axes = findAxes(body, choice);
  const points = pointsIn(body, axes, draft);
  draft.hasColumns = true;
  if (!body.isNamed && mayBeDegrees(points, radius ?? 0)) {
    throw new InputError(
      'The positions may be in degrees. Head their columns lat and lon, or else x and y.',
    );
  }
  if (axes.inDegrees) draft.notes.push('The positions are in degrees, and the radius in metres.');
  joinWithin(points, radius, draft);
}

export const positions: GraphFormat = {
  name: 'positions',
  fits({ table: { top }, radius, columns }) {
    if (columns !== undefined) return radius !== undefined;
    if (top.slice(0, 10).some(sureEndColumns)) return false;
    return (
      radius !== undefined ||
      top.slice(0, 10).some((row, at) => isPositionHeader(row, top.slice(at + 1)))
    );
  },
  read(file, draft) {
    const { table, columns: choice } = file;
    const isHeader = (row: Row, below: Row[]) =>
      isPositionHeader(row, below) || (choice !== undefined && hasChosenHeadings(row, choice));
    draft.expect(file.lineCount - MOST_OTHER_LINES, 0);
    readPositionBody(new Body(table, isHeader), file, draft);
  },
};
