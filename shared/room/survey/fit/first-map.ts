import { classicalScaling, shortestPaths } from '../../../beeping/graph/scaling.ts';
import type { Range } from './ranges.ts';
import type { SeatingMap } from './seat-fit.ts';

/** Many of a device's triangles fail to close anyway, since their far side is a reflection. */
const TRIANGLES = { corners: 8, slackM: 0.5, leastShare: 0.4 };

/** From each device, the range to each that it has heard, and been heard by. */
type Pairs = Map<number, number>[];

/**
 * A rough map, with no seat to start from. A range is either right or too long, so the shortest
 * chain of ranges between two devices is close to their distance.
 */
export function firstMap(ranges: readonly (readonly Range[])[]): SeatingMap {
  const pairs = pairsOf(ranges, plausible(ranges));
  const devices = largestPart(pairs);
  const known = devices.map((device) => devices.map((other) => pairs[device]!.get(other) ?? null));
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

function pairsOf(ranges: readonly (readonly Range[])[], isPlausible: boolean[]): Pairs {
  return ranges.map((own, device) => {
    const sure = own.filter(
      ({ other, bothWays }) => bothWays && isPlausible[device] && isPlausible[other],
    );
    return new Map(sure.map(({ other, distanceM }) => [other, distanceM]));
  });
}

/** The most devices that are connected. */
function largestPart(pairs: Pairs): number[] {
  const left = new Set(pairs.keys());
  let largest = new Set<number>();
  for (const first of left) {
    const part = new Set([first]);
    for (const device of part) for (const other of pairs[device]!.keys()) part.add(other);
    if (part.size > largest.size) largest = part;
    for (const device of part) left.delete(device);
  }
  return [...largest];
}
