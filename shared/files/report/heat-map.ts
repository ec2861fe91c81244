import { lastOf } from '../../lists.ts';
import { shortened } from '../../plain-text.ts';
import { escapeXml, svgDocument, text, uprightText } from './svg.ts';

interface NamedAxis {
  label: string;
  names: readonly string[];
}

export interface HeatMap {
  title: string;
  unit: string;
  x: NamedAxis;
  y: NamedAxis;
  /** A cell that is left out stays grey. */
  cells: readonly (readonly [column: number, row: number, value: number])[];
  /** The values of the palest and the darkest shade. Left out, the least and the greatest. */
  range?: readonly [number, number];
}

const GRID = { left: 170, top: 44, width: 520, height: 380 };
const KEY = { left: 715, width: 18, shades: 20 };
/** In pixels: smaller cells go without their figure, and still smaller without their name. */
const LEAST = { figureWidth: 28, nameHeight: 12 };
const NAME = { characters: 15, characterWidth: 8 };

/** From pale to dark blue, for a share from 0 to 1. */
function shade(share: number): string {
  return `rgb(${[225 - 217 * share, 238 - 180 * share, 250 - 130 * share].map(Math.round)})`;
}

function box(x: number, y: number, width: number, height: number): string {
  const [left, top, across, down] = [x, y, width, height].map((value) => value.toFixed(1));
  return `x="${left}" y="${top}" width="${across}" height="${down}"`;
}

/** Draws a standalone SVG document. */
export function heatMap({ title, unit, x, y, cells, range }: HeatMap): string {
  const values = Float64Array.from(cells, (cell) => cell[2]).sort();
  const [least, most] = range ?? [values[0] ?? 0, lastOf(values) ?? 0];
  const { left, top } = GRID;
  const [width, height] = [GRID.width / x.names.length, GRID.height / y.names.length];
  const middleOf = {
    column: (column: number) => Math.round(left + (column + 0.5) * width),
    row: (row: number) => Math.round(top + (row + 0.5) * height),
  };
  const bottom = top + GRID.height;

  const drawn = cells.map(([column, row, value]) => {
    const share = most > least ? (value - least) / (most - least) : 1;
    const figure = String(Math.round(value));
    const hint = escapeXml(`${y.names[row]} to ${x.names[column]}: ${figure} ${unit}`);
    const place = box(left + column * width, top + row * height, width, height);
    const cell = `<rect ${place} fill="${shade(share)}"><title>${hint}</title></rect>`;
    if (width < LEAST.figureWidth) return cell;
    const label = text(middleOf.column(column), middleOf.row(row) + 4, 'middle', figure);
    return `${cell}<g fill="${share > 0.6 ? '#ffffff' : '#000000'}">${label}</g>`;
  });
  const names = (axis: NamedAxis) =>
    height < LEAST.nameHeight ? [] : axis.names.map((name) => shortened(name, NAME.characters));
  const margin = 36 + NAME.characterWidth * Math.max(0, ...names(x).map(({ length }) => length));
  const step = GRID.height / KEY.shades;

  return svgDocument(title, bottom + margin + 12, [
    `<rect ${box(left, top, GRID.width, GRID.height)} fill="#c8c8c8"/>`,
    `<g shape-rendering="crispEdges">`,
    ...drawn,
    ...Array.from({ length: KEY.shades }, (_, at) => {
      const place = box(KEY.left, bottom - (at + 1) * step, KEY.width, step);
      return `<rect ${place} fill="${shade(at / (KEY.shades - 1))}"/>`;
    }),
    '</g>',
    text(KEY.left + KEY.width + 6, top + 10, 'start', `${Math.round(most)} ${unit}`),
    text(KEY.left + KEY.width + 6, bottom, 'start', `${Math.round(least)} ${unit}`),
    ...names(y).map((name, row) => text(left - 8, middleOf.row(row) + 4, 'end', name)),
    ...names(x).map((name, at) => uprightText(middleOf.column(at) + 4, bottom + 8, 'end', name)),
    text(left + GRID.width / 2, bottom + margin, 'middle', x.label),
    uprightText(Math.max(14, left - margin), top + GRID.height / 2, 'middle', y.label),
  ]);
}
