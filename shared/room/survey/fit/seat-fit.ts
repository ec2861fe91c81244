import { distanceBetween, type Position } from '../../../beeping/graph/scaling.ts';
import type { Range } from './ranges.ts';

/** Metres, up to rotation and mirror image. Null for a device that could not be placed. */
export type SeatingMap = (Position | null)[];

/** A range to a device that has a seat, as a circle around that seat. */
export interface Circle {
  seat: Position;
  distanceM: number;
  weight: number;
  bothWays: boolean;
}

/** Beyond this, a range is more often by a reflection than not, and counts less. */
const DIRECT_M = 4;

/**
 * A blocked path can only be too long, so a range that is too long is forgiven sooner. One that is too
 * short is a mistake of the map, unless only one of the two heard it. It counts up to so many times as far.
 */
const SHORTFALL = { bothWays: 4, oneWay: 2 };
/** What only one of the two heard may be a click. */
const ONE_WAY_WEIGHT = 0.5;

/** More would cost time, and gain nothing. */
const MOST_CIRCLES = 60;

/** Keeps a seat from leaping along a direction of which its ranges say little. */
const DAMPING = 0.3;

export function circlesOf(ranges: readonly Range[], map: SeatingMap): Circle[] {
  const circles: Circle[] = [];
  for (const { other, distanceM, bothWays } of ranges) {
    const seat = map[other];
    if (!seat) continue;
    const weight = (bothWays ? 1 : ONE_WAY_WEIGHT) / (1 + (distanceM / DIRECT_M) ** 2);
    if (circles.push({ seat, distanceM, weight, bothWays }) === MOST_CIRCLES) break;
  }
  return circles;
}

/** How much longer the range is than the map says. */
export function excessM(position: Position, { seat, distanceM }: Circle): number {
  return distanceM - distanceBetween(position, seat);
}

/** The error at which a range starts to be taken for an outlier. */
function scaleM({ bothWays }: Circle, errorM: number, toleranceM: number): number {
  if (errorM >= 0) return toleranceM;
  return toleranceM * (bothWays ? SHORTFALL.bothWays : SHORTFALL.oneWay);
}

/** Geman and McClure's loss, which grows as the square of a small error, and has a bound. */
export function costAt(position: Position, circles: readonly Circle[], toleranceM: number): number {
  let cost = 0;
  for (const circle of circles) {
    const errorM = excessM(position, circle);
    const scale = scaleM(circle, errorM, toleranceM);
    cost += (circle.weight * (errorM / toleranceM) ** 2) / (1 + (errorM / scale) ** 2);
  }
  return cost;
}

/** One step toward a seat that fits better. */
export function stepFrom(
  position: Position,
  circles: readonly Circle[],
  toleranceM: number,
): Position {
  // The normal equations, written out, since a hall's map takes this step 30,000 times.
  let [xx, xy, yy, x, y] = [DAMPING, 0, DAMPING, 0, 0];
  for (const circle of circles) {
    const apartM = distanceBetween(position, circle.seat);
    const errorM = circle.distanceM - apartM;
    const weight = circle.weight / (1 + (errorM / scaleM(circle, errorM, toleranceM)) ** 2) ** 2;
    const alongX = (position[0] - circle.seat[0]) / (apartM || 1);
    const alongY = (position[1] - circle.seat[1]) / (apartM || 1);
    xx += weight * alongX * alongX;
    xy += weight * alongX * alongY;
    yy += weight * alongY * alongY;
    x += weight * alongX * errorM;
    y += weight * alongY * errorM;
  }
  const determinant = xx * yy - xy * xy;
  return [
    position[0] + (yy * x - xy * y) / determinant,
    position[1] + (xx * y - xy * x) / determinant,
  ];
}

/** The seats at which two ranges are both right. If their circles do not meet, the point between. */
export function crossings(a: Circle, b: Circle): Position[] {
  const apartM = distanceBetween(a.seat, b.seat);
  if (apartM === 0) return [];
  const alongX = (b.seat[0] - a.seat[0]) / apartM;
  const alongY = (b.seat[1] - a.seat[1]) / apartM;
  const alongM = (a.distanceM ** 2 - b.distanceM ** 2 + apartM ** 2) / (2 * apartM);
  const acrossM = Math.sqrt(Math.max(0, a.distanceM ** 2 - alongM ** 2));
  return [acrossM, -acrossM].map((asideM) => [
    a.seat[0] + alongM * alongX - asideM * alongY,
    a.seat[1] + alongM * alongY + asideM * alongX,
  ]);
}
