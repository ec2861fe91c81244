import type { Place } from '../graph/layout.ts';
import { type Box, overlaps } from './spread.ts';

export const LABEL_PX = 30;
const LINE_PX = 38;

export type Label = Box & { text: string };

interface Stage {
  points: readonly Place[];
  radius: number;
  width: number;
  height: number;
}

/** Puts each text beside its node, if there is a place where it covers nothing. */
export function placeLabels(
  texts: ReadonlyMap<number, string>,
  { points, radius, width, height }: Stage,
): Label[] {
  const measuring = document.createElement('canvas').getContext('2d')!;
  measuring.font = `700 ${LABEL_PX}px ${getComputedStyle(document.documentElement).fontFamily}`;
  const taken: Box[] = points.map(({ x, y }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
  const isInside = (box: Box) =>
    Math.abs(box.x - width / 2) <= (width - box.width) / 2 &&
    Math.abs(box.y - height / 2) <= (height - box.height) / 2;
  return [...texts].flatMap(([node, text]) => {
    const { x, y } = points[node]!;
    const size = { width: measuring.measureText(text).width + 8, height: LINE_PX };
    const [aside, below] = [1.3 * radius + size.width / 2, 1.25 * radius + LINE_PX / 2];
    const centres = [
      { x, y: y + below },
      { x, y: y - below },
      { x: x + aside, y },
      { x: x - aside, y },
    ];
    const free = centres
      .map((centre) => ({ ...centre, ...size, text }))
      .find((box) => isInside(box) && !taken.some((other) => overlaps(box, other)));
    if (free) taken.push(free);
    return free ?? [];
  });
}
