import { distanceBetween, type Position } from '../../../beeping/graph/scaling.ts';
import type { Range } from './ranges.ts';
import { circlesOf, excessM, type SeatingMap } from './seat-fit.ts';

/** Between seats that are further apart, most paths are blocked, and so fit no map. */
const NEAR_M = 2.6;
const FITS_M = 0.4;

/** After a move, a range may still fit by chance. */
const RANGES = { least: 3, fittingShare: 1 / 3 };

/** Whether a device's ranges to the seats around its own show that it no longer sits there. */
export function hasLeftSeat(seat: Position, ranges: readonly Range[], map: SeatingMap): boolean {
  const trusted = ranges.filter(({ bothWays }) => bothWays);
  const near = circlesOf(trusted, map).filter(
    (circle) => Math.min(circle.distanceM, distanceBetween(seat, circle.seat)) <= NEAR_M,
  );
  const fitting = near.filter((circle) => Math.abs(excessM(seat, circle)) <= FITS_M);
  return near.length >= RANGES.least && fitting.length < RANGES.fittingShare * near.length;
}
