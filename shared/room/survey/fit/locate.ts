import { distanceBetween, type Position } from '../../../beeping/graph/scaling.ts';
import { LeastSquares } from './least-squares.ts';
import type { Range } from './ranges.ts';
import {
  type Circle,
  circlesOf,
  costAt,
  costOfError,
  crossings,
  directionFrom,
  excessM,
  type SeatingMap,
  stepFrom,
  weightOfError,
} from './seat-fit.ts';

/** The best seat for one device, among others that have theirs. */
export interface Location {
  position: Position;
  rangeCount: number;
  /** Of all its ranges. One that is short and was heard both ways has 1. */
  weight: number;
  /** The weight of those that fit this seat. */
  support: number;
  /** By how much of such weight it beats the best other seat. */
  lead: number;
}

/** A seat that is closer than this to another is the same one. */
const ANOTHER_SEAT_M = 0.7;

/** Seats are tried where the circles of so many of the shortest ranges cross. */
const CROSSED_RANGES = 8;
const REFINED_SEATS = 4;
const STEPS = 4;

interface Candidate {
  position: Position;
  cost: number;
}

/** Undefined if there is nothing to go by. `from` is tried too. */
export function locate(
  circles: readonly Circle[],
  from: Position | null,
  toleranceM: number,
): Location | undefined {
  const shortest = circles.slice(0, CROSSED_RANGES);
  const starts = shortest.flatMap((a, at) => shortest.slice(0, at).flatMap((b) => crossings(a, b)));
  const rough = starts.map((position) => ({
    position,
    cost: costAt(position, circles, toleranceM),
  }));
  const refined = [...(from ? [from] : []), ...bestApart(rough)].map((start) => {
    let position = start;
    for (let step = 0; step < STEPS; step++) position = stepFrom(position, circles, toleranceM);
    return { position, cost: costAt(position, circles, toleranceM) };
  });
  return bestOf(refined, circles);
}

/** The seats are tried on a grid, as far as `reachM` from the devices that were heard first. */
const GRID = { stepM: 0.4, reachM: 2.8, around: 3 };
/** The offset of a group is tried at so many of its shortest errors, since one may be false. */
const TRIED_OFFSETS = 3;
/** A group says something of the seat only beyond the range that its offset takes up. */
const LEAST_IN_GROUP = 3;
const MOST_IN_GROUP = 24;

/**
 * For a device whose own clock is not known: one that nobody heard, or that heard nobody. The ranges
 * of each group are off by one unknown amount, as a satellite receiver's are.
 */
export function locateByOffsetRanges(
  ranges: readonly (readonly Range[])[],
  map: SeatingMap,
  toleranceM: number,
): Location | undefined {
  const groups = ranges.flatMap((group) => {
    const shifted = circlesOfGroup(group, map);
    return shifted ? [shifted.circles] : [];
  });
  const candidateAt = (position: Position, tolerance: number) => ({
    position,
    cost: groups.reduce((sum, group) => sum + bestOffset(position, group, tolerance).cost, 0),
  });
  const around = groups.flatMap((group) => group.slice(0, GRID.around).map(({ seat }) => seat));
  const rough = gridAround(around).map((point) => candidateAt(point, GRID.stepM));
  const refined = bestApart(rough).map((start) => {
    let position = start;
    for (let step = 0; step < STEPS; step++)
      position = stepWithOffsets(position, groups, toleranceM);
    return candidateAt(position, toleranceM);
  });
  const best = bestOf(refined, groups.flat());
  // Each offset makes one range fit, wherever the seat is.
  const freeWeight = groups.reduce((sum, [first]) => sum + first!.weight, 0);
  return best && { ...best, support: best.support - freeWeight };
}

/** By how much a group of ranges is too long on this seat, and the weight of those that agree. */
export function offsetOf(group: readonly Range[], seat: Position, map: SeatingMap) {
  const shifted = circlesOfGroup(group, map);
  if (!shifted) return { offsetM: 0, support: -Infinity };
  const { offsetM, cost } = bestOffset(seat, shifted.circles, GRID.stepM);
  return { offsetM: shifted.takenOffM + offsetM, support: weightOf(shifted.circles) - cost };
}

function weightOf(circles: readonly Circle[]): number {
  return circles.reduce((sum, { weight }) => sum + weight, 0);
}

/** A range's weight goes by its length, so the earliest are first taken to be a seat away. */
function circlesOfGroup(group: readonly Range[], map: SeatingMap) {
  const known = group.filter(({ other }) => map[other]).slice(0, MOST_IN_GROUP);
  if (known.length < LEAST_IN_GROUP) return undefined;
  const takenOffM = known[1]!.distanceM - 1;
  const shortened = known.map((range) => ({ ...range, distanceM: range.distanceM - takenOffM }));
  return { circles: circlesOf(shortened, map), takenOffM };
}

function gridAround(seats: readonly Position[]): Position[] {
  const { stepM, reachM } = GRID;
  const reach = Math.round(reachM / stepM);
  const points = new Map<string, Position>();
  for (const [x, y] of seats) {
    const [column, row] = [Math.round(x / stepM), Math.round(y / stepM)];
    for (let across = column - reach; across <= column + reach; across++) {
      for (let down = row - reach; down <= row + reach; down++) {
        points.set(`${across},${down}`, [across * stepM, down * stepM]);
      }
    }
  }
  return [...points.values()];
}

function bestOffset(position: Position, group: readonly Circle[], toleranceM: number) {
  const errorsM = new Float64Array(group.length);
  for (let at = 0; at < group.length; at++) errorsM[at] = excessM(position, group[at]!);
  let best = { offsetM: 0, cost: Infinity };
  for (const offsetM of errorsM.slice().sort().subarray(0, TRIED_OFFSETS)) {
    let cost = 0;
    for (let at = 0; at < group.length; at++) {
      cost += costOfError(group[at]!, errorsM[at]! - offsetM, toleranceM);
    }
    if (cost < best.cost) best = { offsetM, cost };
  }
  return best;
}

function stepWithOffsets(
  position: Position,
  groups: readonly Circle[][],
  toleranceM: number,
): Position {
  const unknowns = 2 + groups.length;
  const fit = new LeastSquares(unknowns);
  for (const [at, group] of groups.entries()) {
    const { offsetM } = bestOffset(position, group, toleranceM);
    const offsetFactors = groups.map((_, other) => (other === at ? 1 : 0));
    for (const circle of group) {
      const errorM = excessM(position, circle) - offsetM;
      const factors = [...directionFrom(circle, position), ...offsetFactors];
      fit.add(factors, errorM, weightOfError(circle, errorM, toleranceM));
    }
  }
  for (let unknown = 0; unknown < unknowns; unknown++) fit.expect(unknown, 0, 0.05);
  const [moveX, moveY] = fit.solve();
  return [position[0] + moveX!, position[1] + moveY!];
}

/** The best few, of which no two are the same seat. */
function bestApart(candidates: Candidate[]): Position[] {
  const kept: Position[] = [];
  for (const { position } of candidates.sort((a, b) => a.cost - b.cost)) {
    if (kept.every((other) => distanceBetween(position, other) > ANOTHER_SEAT_M))
      kept.push(position);
    if (kept.length === REFINED_SEATS) break;
  }
  return kept;
}

function bestOf(candidates: Candidate[], circles: readonly Circle[]): Location | undefined {
  const [best, ...others] = candidates.sort((a, b) => a.cost - b.cost);
  if (!best) return undefined;
  const { position, cost } = best;
  const rival = others.find((other) => distanceBetween(other.position, position) > ANOTHER_SEAT_M);
  // A range that is far too long costs just its weight.
  const weight = weightOf(circles);
  const support = weight - cost;
  return {
    position,
    rangeCount: circles.length,
    weight,
    support,
    lead: rival ? rival.cost - cost : support,
  };
}
