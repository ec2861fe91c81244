import { lastOf } from '../../lists.ts';
import { shortened } from '../../plain-text.ts';
import { type Axis, fits, scale } from './axis.ts';
import { svgDocument, text, uprightText } from './svg.ts';

/** With `low` and `high`, the point has an error bar. */
export type Point = readonly [x: number, y: number, low?: number, high?: number];

export interface Series {
  /** A line feed starts a new row of the legend. */
  label: string;
  /** Points that an axis cannot show, such as NaN, are left out. */
  points: readonly Point[];
  /** Left out, the next of the palette. */
  colour?: string;
  /** Shades the space between the lows and the highs, in place of error bars. */
  band?: boolean;
  /** A grey dashed line without markers, for a bound or a prediction. */
  reference?: boolean;
}

export interface LinePlot {
  title: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** What the labels of the series name, where they do not say so themselves. */
  legend?: string;
}

const HEIGHT = 460;
const FRAME = { left: 70, right: 600, top: 44, bottom: 400 };
/** Okabe and Ito's palette, which colour-blind readers can tell apart, less its yellow. */
const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#000000',
  '#8c510a',
];
const DASHES = ['7 4', '2 4', '10 4 2 4'];
/** Hollow, so that none hides another, and unlike, for print without colour. */
const MARKERS = [
  'm-4 0a4 4 0 1 0 8 0 4 4 0 1 0-8 0',
  'm-4-4h8v8h-8z',
  'm0-6 5.5 9.5h-11z',
  'm0-6 6 6-6 6-6-6z',
  'm0 6 5.5-9.5h-11z',
  'm-4-4 8 8m0-8-8 8',
  'm-6 0h12m-6-6v12',
];
/** On a longer line, markers would hide the line. */
const MOST_MARKERS = 40;
const LEGEND = { lineHeight: 17, characters: 22, lines: 22 };

type Pixel = readonly [x: number, y: number];

/** How one series is drawn, in the plot and in the legend. */
interface Pen {
  colour: string;
  dashes?: string;
  marker?: string;
}

/** Draws a standalone SVG document. */
export function linePlot({ title, x, y, series, legend }: LinePlot): string {
  const shown = series.map(({ points }) =>
    points.filter((point) => fits(x, point[0]) && fits(y, point[1])),
  );
  const { left, right, top, bottom } = FRAME;
  const places = shown.flat().map(([at]) => at);
  const heights = shown.flat().flatMap(([, ...values]) => values.filter((value) => fits(y, value)));
  const [across, up] = [scale(x, places, left, right), scale(y, heights, bottom, top)];
  const paths = shown.map((points) =>
    points.map(([at, value]): Pixel => [across.place(at), up.place(value)]),
  );
  const pens = pensFor(series, paths);

  const lines = pens.flatMap((pen, index) => {
    const { band } = series[index]!;
    const edge = (side: 2 | 3) =>
      shown[index]!.flatMap((point) =>
        fits(y, point[side]) ? `${across.place(point[0])},${up.place(point[side])}` : [],
      );
    const outline = [...edge(2), ...edge(3).reverse()].join(' ');
    const bars = shown[index]!.flatMap(([at, , low, high]) =>
      !band && fits(y, low) && fits(y, high)
        ? [`M${across.place(at) - 4} ${up.place(low)}h8m-4 0V${up.place(high)}m-4 0h8`]
        : [],
    );
    return [
      ...(band ? [`<polygon points="${outline}" fill="${pen.colour}" fill-opacity="0.18"/>`] : []),
      stroke(pen, paths[index]!),
      ...bars.map((bar) => `<path d="${bar}" fill="none" stroke="${pen.colour}"/>`),
      ...markers(pen, paths[index]!),
    ];
  });

  return svgDocument(title, HEIGHT, [
    ...across.ticks.flatMap((tick) => [
      `<path d="M${across.place(tick)} ${top}V${bottom}" stroke="#e0e0e0"/>`,
      text(across.place(tick), bottom + 18, 'middle', String(tick)),
    ]),
    ...up.ticks.flatMap((tick) => [
      `<path d="M${left} ${up.place(tick)}H${right}" stroke="#e0e0e0"/>`,
      text(left - 8, up.place(tick) + 4, 'end', String(tick)),
    ]),
    text((left + right) / 2, bottom + 44, 'middle', x.label),
    uprightText(18, (top + bottom) / 2, 'middle', y.label),
    ...lines,
    ...drawLegend(series, pens, legend),
  ]);
}

/** A line is dashed if it would hide an earlier one, or once the colours have run out. */
function pensFor(series: readonly Series[], paths: Pixel[][]): Pen[] {
  const linesOver = new Map<string, number>();
  return series.map(({ reference, colour }, index) => {
    if (reference) return { colour: '#666666', dashes: DASHES[index % DASHES.length] };
    const path = paths[index]!;
    let hidden = 0;
    for (const segment of new Set(path.slice(1).map((to, from) => `${path[from]} ${to}`))) {
      const earlier = linesOver.get(segment) ?? 0;
      linesOver.set(segment, earlier + 1);
      hidden = Math.max(hidden, earlier);
    }
    const pattern = hidden + Math.floor(index / COLOURS.length);
    return {
      colour: colour ?? COLOURS[index % COLOURS.length]!,
      dashes: pattern === 0 ? undefined : DASHES[(pattern - 1) % DASHES.length],
      marker: path.length > MOST_MARKERS ? undefined : MARKERS[index % MARKERS.length],
    };
  });
}

function stroke({ colour, dashes }: Pen, path: Pixel[]): string {
  const pattern = dashes ? ` stroke-dasharray="${dashes}"` : '';
  return `<polyline points="${path.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"${pattern}/>`;
}

function markers({ colour, marker }: Pen, path: Pixel[]): string[] {
  if (!marker) return [];
  return path.map(
    (at) => `<path d="M${at}${marker}" fill="none" stroke="${colour}" stroke-width="1.5"/>`,
  );
}

function drawLegend(series: readonly Series[], pens: Pen[], heading?: string): string[] {
  const x = FRAME.right + 16;
  let y = FRAME.top + 10;
  const elements = heading ? [text(x, y + 4, 'start', heading)] : [];
  if (heading) y += LEGEND.lineHeight + 3;
  for (const [index, { label }] of series.entries()) {
    const rows = label.split('\n').flatMap(wrapped);
    if (y + LEGEND.lineHeight * rows.length > FRAME.top + LEGEND.lineHeight * LEGEND.lines) {
      return [...elements, text(x, y + 4, 'start', `and ${series.length - index} more`)];
    }
    const pen = pens[index]!;
    const sample = [x, x + 26].map((end): Pixel => [end, y]);
    elements.push(stroke(pen, sample), ...markers(pen, [[x + 13, y]]));
    for (const row of rows) {
      elements.push(text(x + 34, y + 4, 'start', row));
      y += LEGEND.lineHeight;
    }
    y += 3;
  }
  return elements;
}

function wrapped(label: string): string[] {
  const rows: string[] = [];
  for (const word of label.split(' ')) {
    const longer = `${lastOf(rows)} ${word}`;
    if (rows.length > 0 && longer.length <= LEGEND.characters) rows[rows.length - 1] = longer;
    else rows.push(shortened(word, LEGEND.characters));
  }
  return rows;
}
