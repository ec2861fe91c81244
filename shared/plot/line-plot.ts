export interface Series {
  label: string;
  /** Points that an axis cannot show, such as NaN, are left out. */
  points: readonly (readonly [x: number, y: number])[];
  /** A grey dashed line without markers, for a bound or a prediction. */
  reference?: boolean;
}

export interface Axis {
  label: string;
  log?: boolean;
}

export interface LinePlot {
  title: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
}

const WIDTH = 820;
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

/** Draws a standalone SVG document. */
export function linePlot({ title, x, y, series }: LinePlot): string {
  const shown = series.map((line) => ({
    ...line,
    points: line.points.filter((point) => fits(x, point[0]) && fits(y, point[1])),
  }));
  const points = shown.flatMap((line) => line.points);
  const { left, right, top, bottom } = FRAME;
  const across = scale(
    x,
    points.map((point) => point[0]),
    left,
    right,
  );
  const up = scale(
    y,
    points.map((point) => point[1]),
    bottom,
    top,
  );

  const lines = shown.flatMap(({ label, points, reference }, index) => {
    const colour = reference ? '#666666' : COLOURS[index % COLOURS.length];
    const dashes = reference ? ` stroke-dasharray="${DASHES[index % DASHES.length]}"` : '';
    const stroke = `fill="none" stroke="${colour}" stroke-width="2"${dashes}`;
    const placed = points.map((point) => [across.place(point[0]), up.place(point[1])]);
    const legendY = top + 10 + 20 * index;
    return [
      `<polyline points="${placed.join(' ')}" ${stroke}/>`,
      ...(reference
        ? []
        : placed.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${colour}"/>`)),
      `<path d="M${right + 16} ${legendY}h26" ${stroke}/>`,
      text(right + 50, legendY + 4, 'start', label),
    ];
  });

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#ffffff"/>`,
    `<g font-size="15" font-weight="bold">${text(left, 26, 'start', title)}</g>`,
    ...across.ticks.flatMap((tick) => [
      `<path d="M${across.place(tick)} ${top}V${bottom}" stroke="#e0e0e0"/>`,
      text(across.place(tick), bottom + 18, 'middle', String(tick)),
    ]),
    ...up.ticks.flatMap((tick) => [
      `<path d="M${left} ${up.place(tick)}H${right}" stroke="#e0e0e0"/>`,
      text(left - 8, up.place(tick) + 4, 'end', String(tick)),
    ]),
    text((left + right) / 2, bottom + 44, 'middle', x.label),
    `<g transform="rotate(-90)">${text(-(top + bottom) / 2, 18, 'middle', y.label)}</g>`,
    ...lines,
    '</svg>\n',
  ].join('\n');
}

function fits({ log }: Axis, value: number): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

/** Round ticks that enclose the values, and the pixel for a value. */
function scale({ log }: Axis, values: number[], fromPx: number, toPx: number) {
  const warp = log ? Math.log10 : (value: number) => value;
  const warped = values.length > 0 ? values.map(warp) : [0];
  const least = warped.reduce((a, b) => Math.min(a, b), log ? Infinity : 0);
  const most = warped.reduce((a, b) => Math.max(a, b));
  const step = log ? 1 : roundStep((most - least || 1) / 6);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, index) => {
      const tick = (first + index) * step;
      return Number((log ? 10 ** tick : tick).toPrecision(10));
    }),
    place: (value: number) =>
      Math.round(fromPx + ((warp(value) / step - first) / steps) * (toPx - fromPx)),
  };
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escapeXml(content)}</text>`;
}

export function escapeXml(content: string): string {
  return content.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
