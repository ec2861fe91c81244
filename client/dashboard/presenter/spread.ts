import { forceCollide, forceSimulation, forceX, forceY } from 'd3-force';
import { clamp } from '../../../shared/numbers.ts';
import type { Place } from '../graph/layout.ts';

/** By its centre. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** In the pixels of a screen of 1920 by 1080. The least holds a picture of 28. */
const RADIUS = { least: 19, most: 66 };
/** Between two centres, in radii. It leaves room for a member's corners, and for the ring of a beep. */
const APART = 2.62;
/** A screen is wider than a hall, so the map may be stretched by this much. */
const MOST_STRETCH = 2.4;
const TICKS = 150;

/** Fills a box with these places, so that no two nodes touch. `belowPx` is kept free for names. */
export function spread(places: readonly Place[], width: number, height: number, belowPx: number) {
  const radius = clamp(
    Math.sqrt((width * height) / places.length) / 3.7,
    RADIUS.least,
    RADIUS.most,
  );
  const margin = (APART / 2) * radius;
  const across = extentOf(places.map(({ x }) => x));
  const down = extentOf(places.map(({ y }) => y));
  const sideways = Math.max(margin, 2 * belowPx);
  const fitX = (width - 2 * sideways) / across.span;
  const fitY = (height - 2 * margin - belowPx) / down.span;
  const homes = places.map(({ x, y }) => ({
    x: width / 2 + (x - across.middle) * Math.min(fitX, MOST_STRETCH * fitY),
    y: (height - belowPx) / 2 + (y - down.middle) * Math.min(fitY, MOST_STRETCH * fitX),
  }));

  const points: Place[] = homes.map((home) => ({ ...home }));
  const forces = forceSimulation(points)
    .force(
      'x',
      forceX((_, at) => homes[at]!.x),
    )
    .force(
      'y',
      forceY((_, at) => homes[at]!.y),
    )
    .force('apart', forceCollide(margin + belowPx / 2).iterations(2))
    .alphaDecay(0.05)
    .stop();
  for (let tick = 0; tick < TICKS; tick++) {
    forces.tick();
    for (const point of points) {
      point.x = clamp(point.x, sideways, width - sideways);
      point.y = clamp(point.y, margin, height - margin - belowPx);
    }
  }
  return { points, radius };
}

function extentOf(values: number[]) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { middle: (low + high) / 2, span: Math.max(high - low, 1) };
}

export function overlaps(a: Box, b: Box): boolean {
  return (
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2
  );
}
