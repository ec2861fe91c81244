import { InputError } from '../../input-error.ts';
import { type Column, chosenColumns, nameColumns, showColumns, UnclearColumns } from './columns.ts';
import { type Body, findHeader } from './header.ts';
import { columnOf, headsProperty, headsRowNumbers, plainHeading } from './headings.ts';
import { isNumber, type Row } from './rows.ts';

export interface PositionColumns {
  /** Without one, the nodes are numbered from 0. */
  name?: Column;
  x: Column;
  y: Column;
  z?: Column;
  /** `x` is the longitude, and `y` the latitude. */
  inDegrees?: boolean;
}

const PLACE = '(pos(ition)?|coord(inate)?|loc(ation)?)?';
const UNIT = '([cmk]?m|met(er|re)s|ft)?';
const headed = (words: string) => new RegExp(`^${PLACE}(${words})${PLACE}${UNIT}$`);

const X = headed('x|east(ing)?');
const Y = headed('y|north(ing)?');
const Z = headed('z|up|height|alt(itude)?|ele(v|vation)?');
const LONGITUDE = /^(gps)?(lon|lng|long|longitude)(deg)?$/;
const LATITUDE = /^(gps)?(lat|latitude)(deg)?$/;
const NAME = /^(node)?(id|name|label|node)$/;

const SAMPLE_ROWS = 20;

/** A header that names two axes, over numbers. An edge between nodes x and y has none under it. */
export function positionHeader(rows: Row[]): number | undefined {
  return findHeader(rows, (row, index) => {
    const axes = [
      [X, Y],
      [LONGITUDE, LATITUDE],
    ].find((pair) => pair.every((heading) => columnOf(row, heading) >= 0));
    const first = axes ? columnOf(row, axes[0]!) : -1;
    const under = rows.slice(index + 1, index + SAMPLE_ROWS);
    const numbers = under.filter(({ cells }) => isNumber(cells[first]));
    return numbers.length > 0 && (numbers[0] === under[0] || 2 * numbers.length >= under.length);
  });
}

const isHeaded = (column: Column | undefined, heading: RegExp) =>
  heading.test(plainHeading(column?.heading ?? ''));

/** A column that is headed as names, or else one before the coordinates that differs in each row. */
function nameColumn(columns: Column[], x: Column, y: Column): Column | undefined {
  const others = columns.filter((column) => column !== x && column !== y);
  const before = others.filter(({ index }) => index < Math.min(x.index, y.index));
  return (
    others.find((column) => isHeaded(column, NAME)) ??
    before.find(({ isUnique }) => isUnique) ??
    before[0]
  );
}

/** `choice` is the user's choice of columns. What is assumed goes into `notes`. */
export function positionColumns(
  { header, columns }: Body,
  choice: string | undefined,
  notes: string[],
): PositionColumns {
  if (choice !== undefined) return chosen(columns, choice);
  const found = header && byHeadings(columns);
  if (found) return found;

  const inOrder = header ? underUnknownHeadings(columns) : columns.slice(0, 4);
  const [first] = inOrder;
  const mayBeNames = first && first.kind !== 'measure';
  if (inOrder.length < 2 || (inOrder.length > 2 && !mayBeNames)) {
    throw new UnclearColumns('the name, x, y and perhaps z', columns);
  }
  const [name, x, y, z] = inOrder.length === 2 ? [undefined, ...inOrder] : inOrder;
  const roles = `${name ? 'name, ' : ''}x, y${z ? ', z' : ''}`;
  notes.push(
    `Columns ${nameColumns(inOrder)} were read as ${roles}. Choose others with --columns.`,
  );
  return { name, x: x!, y: y!, z };
}

function byHeadings(columns: Column[]): PositionColumns | undefined {
  // A bare "x" wins over "x_pos", and "z" over "height".
  const find = (heading: RegExp) => {
    const all = columns.filter((column) => isHeaded(column, heading));
    return all.find((column) => isHeaded(column, /^.$/)) ?? all[0];
  };
  const inDegrees = !find(X) || !find(Y);
  const [x, y] = inDegrees ? [find(LONGITUDE), find(LATITUDE)] : [find(X), find(Y)];
  if (!x || !y) return undefined;
  // Beside x and y, "height" may be that of a drawn box.
  const z = find(isHeaded(x, /^x/) ? headed('z') : Z);
  return { name: nameColumn(columns, x, y), x, y, z, inDegrees };
}

/** The columns that may be a name and coordinates. None if there are too many to tell. */
function underUnknownHeadings(columns: Column[]): Column[] {
  const kept = columns.filter(({ heading, index }) => index === 0 || !headsProperty(heading));
  const isNamedFirst = isHeaded(kept[0], NAME) || headsRowNumbers(kept[0]?.heading);
  if (kept.length <= 3) return kept.length === 2 && isNamedFirst ? [] : kept;
  // Headings such as V1, V2 and V3 are of one kind.
  const stems = new Set(kept.slice(1).map(({ heading }) => heading!.replace(/\d+$/, '')));
  return kept.length === 4 && (stems.size === 1 || isHeaded(kept[3], Z)) ? kept : [];
}

function chosen(columns: Column[], choice: string): PositionColumns {
  const all = chosenColumns(columns, choice);
  const [first] = all as [Column];
  const isCoordinate =
    first.kind === 'measure' || [X, LONGITUDE, LATITUDE].some((axis) => isHeaded(first, axis));
  const name = all.length === 4 || (all.length === 3 && !isCoordinate) ? first : undefined;
  const [a, b, z, more] = name ? all.slice(1) : all;
  if (!a || !b || more) {
    throw new InputError(
      `For positions, --columns takes x,y or name,x,y, and perhaps z after them:\n${showColumns(columns)}`,
    );
  }
  const [x, y] = isHeaded(a, LATITUDE) ? [b, a] : [a, b];
  const inDegrees = isHeaded(x, LONGITUDE) && isHeaded(y, LATITUDE);
  return { name: name ?? nameColumn(columns, x, y), x, y, z, inDegrees };
}
