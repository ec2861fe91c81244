import { classicalScaling, shortestPaths } from '../../../beeping/graph/scaling.ts';
import type { Range } from './ranges.ts';
import type { SeatingMap } from './seat-fit.ts';

/** Longer ranges are mostly by reflections. They are used only by a device that has too few others. */
const NEAR = { withinM: 6, leastCount: 6 };

/** Two devices that are near each other share at least this many of the devices near them. */
const LEAST_SHARED = 0.3;

/** Many of a device's triangles fail to close anyway, since their far side is a reflection. */
const TRIANGLES = { corners: 8, slackM: 0.5, leastShare: 0.4 };

/** From each device, the distance to those near it. */
type NearPairs = Map<number, number>[];

/**
 * A rough map, with no seat to start from. A range is either right or too long, so the shortest
 * chain of ranges between two devices is close to their distance.
 */
export function firstMap(ranges: readonly (readonly Range[])[]): SeatingMap {
  const near = withoutShortCuts(nearPairsOf(ranges, plausible(ranges)));
  const devices = largestPart(near);
  const known = devices.map((device) => devices.map((other) => near[device]!.get(other) ?? null));
  const positions = classicalScaling(shortestPaths(known));
  const map: SeatingMap = ranges.map(() => null);
  for (const [at, device] of devices.entries()) map[device] = positions[at]!;
  return map;
}

/**
 * For each device, whether those that it takes for its nearest are near each other too. One that has
 * mistimed its own call seems near to everybody, and would pull the map into a knot.
 */
function plausible(ranges: readonly (readonly Range[])[]): boolean[] {
  const shortestM = (a: number, b: number) =>
    ranges[a]!.find(({ other }) => other === b)?.distanceM ?? Infinity;
  return ranges.map((own) => {
    const nearest = own.filter(({ bothWays }) => bothWays).slice(0, TRIANGLES.corners);
    const closes = nearest.flatMap((a, at) =>
      nearest
        .slice(0, at)
        .map((b) => shortestM(a.other, b.other) <= a.distanceM + b.distanceM + TRIANGLES.slackM),
    );
    return closes.filter(Boolean).length >= Math.floor(TRIANGLES.leastShare * closes.length);
  });
}

function nearPairsOf(ranges: readonly (readonly Range[])[], isPlausible: boolean[]): NearPairs {
  const near: NearPairs = ranges.map(() => new Map());
  for (const [device, own] of ranges.entries()) {
    const sure = own.filter(
      ({ other, bothWays }) => bothWays && isPlausible[device] && isPlausible[other],
    );
    for (const [rank, { other, distanceM }] of sure.entries()) {
      if (rank >= NEAR.leastCount && distanceM > NEAR.withinM) break;
      near[device]!.set(other, distanceM);
      near[other]!.set(device, distanceM);
    }
  }
  return near;
}

/** A single false pair between far devices would fold a large map. */
function withoutShortCuts(near: NearPairs): NearPairs {
  function sharesEnough(a: Map<number, number>, b: Map<number, number>): boolean {
    const others = Math.min(a.size, b.size) - 1;
    let shared = 0;
    for (const device of a.keys()) if (b.has(device)) shared++;
    return shared >= Math.floor(LEAST_SHARED * others);
  }
  return near.map((own) => new Map([...own].filter(([other]) => sharesEnough(own, near[other]!))));
}

/** The most devices that are connected. */
function largestPart(near: NearPairs): number[] {
  const left = new Set(near.keys());
  let largest = new Set<number>();
  for (const first of left) {
    const part = new Set([first]);
    for (const device of part) for (const other of near[device]!.keys()) part.add(other);
    if (part.size > largest.size) largest = part;
    for (const device of part) left.delete(device);
  }
  return [...largest];
}
