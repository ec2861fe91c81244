import type { Position } from '../../graph/scaling.ts';
import { hundredths } from '../../numbers.ts';
import { mapInSteps, type Steps } from '../../steps.ts';
import { firstMap } from './first-map.ts';
import { type Location, locate, locateByOffsetRanges } from './locate.ts';
import type { Range } from './ranges.ts';
import { anchorsOf, type SeatingMap, stepFrom } from './seat-fit.ts';

export interface Placement {
  positions: SeatingMap;
  /** Another seat would fit the device nearly as well, or few of its ranges fit this one. */
  doubtful: boolean[];
  /** The device's ranges fit only with an offset, so its clock is wrong or unknown. */
  byOffsets: boolean[];
}

/** A range that is this much too long counts a quarter. The first stages forgive more. */
const TOLERANCES_M = [2, 1, 0.5, 0.3, 0.3];
const FINE_TOLERANCE_M = 0.3;
const SWEEPS = 10;

const SEATS_A_STEP = 64;
const RELOCATIONS_A_STEP = 4;

/**
 * The support and the lead that a seat needs, in the weight of ranges. In a small room there is
 * little weight to be had, and so much of it is enough.
 */
const PLACED = { weight: 0.6, share: 0.4 };
const FIRM = { weight: 1, share: 0.3 };

const NEARLY_ALL = 0.8;

/** So few devices have no other seats than the mirror image, which is the same map. */
const ALWAYS_FIRM = 3;

/** Places devices from the ranges between them. */
export function* placeDevices(
  ranges: readonly (readonly Range[])[],
  offsetRangesOf: (device: number) => Range[][] = () => [],
): Steps<Placement> {
  const map = yield* firstMap(ranges);
  const seated = map.filter(Boolean).length;
  const locations = yield* refine(map, ranges);
  const isFirm = (location?: Location) =>
    location !== undefined &&
    Math.min(location.support, seated > ALWAYS_FIRM ? location.lead : Infinity) >=
      needed(FIRM, location);

  const firm = map.map((seat, device) => (isFirm(locations[device]) ? seat : null));
  const byOffsets = map.map(() => false);
  for (const device of map.keys()) {
    const own = locations[device];
    // If nearly all its ranges fit, its clock is right, however little they say of the seat.
    if (firm[device] || (own && own.support > NEARLY_ALL * own.weight && map[device])) continue;
    const other = yield* locateByOffsetRanges(offsetRangesOf(device), firm, FINE_TOLERANCE_M);
    if (!other || !isPlaced(other) || meritOf(other) <= meritOf(own)) continue;
    locations[device] = other;
    byOffsets[device] = true;
  }

  const placed = locations.map((location) =>
    location && isPlaced(location) ? location : undefined,
  );
  return {
    positions: placed.map((one) =>
      one ? [hundredths(one.position[0]), hundredths(one.position[1])] : null,
    ),
    doubtful: placed.map((location) => location !== undefined && !isFirm(location)),
    byOffsets,
  };
}

/** Moves the seats on the map until they fit. A device that is stuck in a wrong one is tried elsewhere. */
function* refine(map: SeatingMap, ranges: readonly (readonly Range[])[]) {
  let locations: (Location | undefined)[] = [];
  for (const toleranceM of TOLERANCES_M) {
    const step = (seat: Position | null, device: number) => {
      if (seat) map[device] = stepFrom(seat, anchorsOf(ranges[device]!, map), toleranceM);
    };
    for (let sweep = 0; sweep < SWEEPS; sweep++) yield* mapInSteps(map, step, SEATS_A_STEP);

    const relocate = (seat: Position | null, device: number) => {
      const location = locate(anchorsOf(ranges[device]!, map), seat, toleranceM);
      // A device whose ranges fit no seat must not pull at the others.
      map[device] = location && location.support >= 0 ? location.position : null;
      return location;
    };
    locations = yield* mapInSteps(map, relocate, RELOCATIONS_A_STEP);
  }
  return locations;
}

function needed({ weight, share }: typeof FIRM, location: Location): number {
  return Math.min(weight, share * location.weight);
}

function isPlaced(location: Location): boolean {
  return location.support >= needed(PLACED, location);
}

function meritOf(location: Location | undefined): number {
  return location && isPlaced(location) ? location.support + location.lead : -Infinity;
}
