import { InputError } from '../../input-error.ts';
import type { Body } from '../tables/body.ts';
import {
  type Column,
  chosenColumns,
  indexOfHeading,
  kindOfColumn,
  plainHeading,
} from '../tables/column.ts';
import type { Row } from '../tables/table.ts';
import { NODE_NAME, ROW_NUMBER } from './headings.ts';

/** The columns of a table of positions. */
export interface Axes {
  /** Without one, the nodes are numbered from 0. */
  name?: Column;
  /** x, y and perhaps z. */
  coordinates: Column[];
  /** x is the longitude, and y the latitude. */
  inDegrees?: boolean;
}

const PLACE = '(?:pos(?:ition)?|coord(?:inate)?|loc(?:ation)?)?';
const UNIT = '([cmk]?m|met(?:er|re)s|ft)?';
const headed = (words: string) => new RegExp(`^${PLACE}(?:${words})${PLACE}${UNIT}$`);

const X = headed('x|east(?:ing)?');
const Y = headed('y|north(?:ing)?');
const Z = headed('z|up|height|alt(?:itude)?|ele(?:v|vation)?');
const LONGITUDE = /^(gps)?(lon|lng|long|longitude)(deg)?$/;
const LATITUDE = /^(gps)?(lat|latitude)(deg)?$/;
/** What pandas, R and spreadsheets put over a column that has no name. */
const UNNAMED = /^(v|col|column)?\d*$/;

/** A header that names two axes, over numbers. An edge between nodes x and y has none under it. */
export function isPositionHeader(row: Row, below: readonly Row[]): boolean {
  return [
    [X, Y],
    [LONGITUDE, LATITUDE],
  ].some((axes) => {
    const columns = axes.map((axis) => indexOfHeading(row, axis));
    return !columns.includes(-1) && columns.some((at) => kindOfColumn(below, at) !== 'word');
  });
}

/** `choice` is the user's choice of columns. */
export function findAxes({ header, columns }: Body, choice: string | undefined): Axes {
  const isUnnamed = columns.every((column) => !header || column.isHeaded(UNNAMED));
  const axes =
    choice === undefined
      ? isUnnamed
        ? byShape(columns)
        : byHeadings(columns)
      : chosen(columns, choice);
  if (!axes) {
    throw new InputError(
      'It is not clear which columns hold the name, x, y and perhaps z. Head them so, or choose them with --columns.',
    );
  }
  requireOneUnit(axes);
  return axes;
}

function byHeadings(columns: Column[]): Axes | undefined {
  // A bare "x" wins over "x_pos", and "z" over "height".
  const find = (heading: RegExp) => {
    const all = columns.filter((column) => column.isHeaded(heading));
    return all.find((column) => column.isHeaded(/^.$/)) ?? all[0];
  };
  const inDegrees = !find(X) || !find(Y);
  const [x, y] = inDegrees ? [find(LONGITUDE), find(LATITUDE)] : [find(X), find(Y)];
  if (!x || !y) return undefined;
  // Beside x and y, "height" may be that of a drawn box.
  const z = find(x.isHeaded(/^x/) ? headed('z') : Z);
  const coordinates = z ? [x, y, z] : [x, y];
  return { name: nameBeside(coordinates, columns), coordinates, inDegrees };
}

/** A column that is headed as names, or else one before the coordinates that differs in each row. */
function nameBeside(coordinates: Column[], columns: Column[]): Column | undefined {
  const others = columns.filter((column) => !coordinates.includes(column));
  const before = others.filter(({ index }) => coordinates.every((axis) => index < axis.index));
  const unique = before.filter(({ cells }) => new Set(cells).size === cells.length);
  return (
    others.find((column) => column.isHeaded(NODE_NAME)) ??
    unique.find((column) => !column.isHeaded(ROW_NUMBER)) ??
    unique[0] ??
    before[0]
  );
}

/** A fourth column may be z or a node's range, and a first one of numbers may be names or x. */
function byShape(columns: Column[]): Axes | undefined {
  const [first, x, y, ...rest] = columns as [Column, Column, ...Column[]];
  if (!y) return { coordinates: [first, x] };
  const ids = first.cells.map(Number).sort((a, b) => a - b);
  const areCounted = ids.every((id, at) => id === ids[0]! + at);
  const areIds =
    first.kind === 'whole' && (areCounted || (x.kind === 'measure' && y.kind === 'measure'));
  const areConstant = rest.every(({ cells }) => new Set(cells).size === 1);
  const isNamed = first.kind === 'word' || first.heading === '' || areIds;
  return isNamed && areConstant ? { name: first, coordinates: [x, y] } : undefined;
}

function chosen(columns: Column[], choice: string): Axes {
  const all = chosenColumns(columns, choice);
  const [first] = all as [Column];
  const isCoordinate =
    first.kind === 'measure' || [X, LONGITUDE, LATITUDE].some((axis) => first.isHeaded(axis));
  const name = all.length === 4 || (all.length === 3 && !isCoordinate) ? first : undefined;
  const [a, b, ...z] = name ? all.slice(1) : all;
  if (!a || !b || z.length > 1) {
    throw new InputError(
      'For positions, --columns takes x,y or name,x,y, and perhaps z after them.',
    );
  }
  const [x, y] = a.isHeaded(LATITUDE) ? [b, a] : [a, b];
  const coordinates = [x, y, ...z];
  const inDegrees = x.isHeaded(LONGITUDE) && y.isHeaded(LATITUDE);
  return { name: name ?? nameBeside(coordinates, columns), coordinates, inDegrees };
}

/** The radius is in the unit of the coordinates, and in metres beside degrees. */
function requireOneUnit({ coordinates, inDegrees }: Axes): void {
  const lengths = inDegrees ? coordinates.slice(2) : coordinates;
  const unitOf = ({ unit, heading = '' }: Column) =>
    unit ?? [X, Y, Z].map((axis) => axis.exec(plainHeading(heading))?.[1]).find(Boolean);
  const units = [...(inDegrees ? ['m'] : []), ...lengths.flatMap((column) => unitOf(column) ?? [])];
  const [first, second] = new Set(units.map((unit) => unit.replace(/^met.*/, 'm')));
  if (second)
    throw new InputError(`The coordinates are in ${first} and in ${second}. Give all in one unit.`);
}
