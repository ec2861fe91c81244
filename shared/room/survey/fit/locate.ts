import { distanceBetween, type Position } from '../../../beeping/graph/scaling.ts';
import { sum } from '../../../statistics.ts';
import type { Range } from './ranges.ts';
import {
  type Circle,
  circlesOf,
  costAt,
  crossings,
  type SeatingMap,
  stepFrom,
} from './seat-fit.ts';

/** The best seat for one device, among others that have theirs. */
export interface Location {
  position: Position;
  rangeCount: number;
  /** How many of them were heard both ways. */
  mutualCount: number;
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
/** The best few of them are stepped to their best fit, so that the winner has its true rival. */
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
  return bestOf(candidatesOn(circles, from, toleranceM), circles);
}

function candidatesOn(circles: readonly Circle[], from: Position | null, toleranceM: number) {
  const shortest = circles.slice(0, CROSSED_RANGES);
  const starts = shortest.flatMap((a, at) => shortest.slice(0, at).flatMap((b) => crossings(a, b)));
  const rough = starts.map((position) => ({
    position,
    cost: costAt(position, circles, toleranceM),
  }));
  return [...(from ? [from] : []), ...bestApart(rough)].map((start) => {
    let position = start;
    for (let step = 0; step < STEPS; step++) position = stepFrom(position, circles, toleranceM);
    return { position, cost: costAt(position, circles, toleranceM) };
  });
}

/** How far a device may be from the second that it heard, or that heard it. The first may be false. */
const SECOND_NEAREST_M = { least: 0.4, most: 4, step: 0.2 };
/** Three ranges fit some seat and offset, whatever they are. Beyond the most, they are by reflections. */
const OFFSET_RANGES = { least: 4, most: 24 };

/**
 * For a device whose own clock is not known: one that nobody heard, or that heard nobody. Its ranges
 * are all off by one unknown amount, as a satellite receiver's are, so each amount is tried in turn.
 */
export function locateDespiteOffset(
  ranges: readonly Range[],
  map: SeatingMap,
  toleranceM: number,
): Location | undefined {
  const known = ranges.filter(({ other }) => map[other]).slice(0, OFFSET_RANGES.most);
  if (known.length < OFFSET_RANGES.least) return undefined;
  // A range's weight goes by its length, so the second is first taken to be a metre.
  const offsetM = known[1]!.distanceM - 1;
  const circles = circlesOf(
    known.map((range) => ({ ...range, distanceM: range.distanceM - offsetM })),
    map,
  );

  const candidates: Candidate[] = [];
  const { least, most, step } = SECOND_NEAREST_M;
  for (let secondM = least; secondM <= most; secondM += step) {
    const grown = circles.map((one) => ({ ...one, distanceM: one.distanceM + secondM - 1 }));
    candidates.push(...candidatesOn(grown, null, toleranceM));
  }
  const best = bestOf(candidates, circles);
  // The offset makes one range fit, wherever the seat is.
  return best && { ...best, support: best.support - circles[0]!.weight };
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
  const weight = sum(circles.map((circle) => circle.weight));
  const support = weight - cost;
  return {
    position,
    rangeCount: circles.length,
    mutualCount: circles.filter(({ bothWays }) => bothWays).length,
    weight,
    support,
    lead: rival ? rival.cost - cost : support,
  };
}
