import { type Location, locate } from './locate.ts';
import type { Range } from './ranges.ts';
import { circlesOf, type SeatingMap, stepFrom } from './seat-fit.ts';

/** The map grows from one device and the ends of so many of its shortest ranges. */
const CORE_RANGES = 6;
/** After each new seat, the ends of so many of its ranges settle again, or are located anew. */
const NEARBY_RANGES = 16;
const TOLERANCE_M = 0.5;

/** Among seats with a like lead, the better supported one is taken first. */
const SUPPORT_SHARE = 0.2;

/**
 * A map that is grown from a few seats of another, the surest seat first. One false pair between far
 * devices is a short cut that can fold the first map. Here it is only one range of many.
 */
export function grownMap(
  from: SeatingMap,
  centre: number,
  ranges: readonly (readonly Range[])[],
): SeatingMap {
  const map: SeatingMap = from.map(() => null);
  const endsOf = (device: number, count: number) =>
    ranges[device]!.slice(0, count).map(({ other }) => other);
  const candidates = new Map<number, Location>();

  function update(device: number): void {
    const circles = circlesOf(ranges[device]!, map);
    const seat = map[device];
    if (seat) {
      map[device] = stepFrom(seat, circles, TOLERANCE_M);
      return;
    }
    const location = locate(circles, null, TOLERANCE_M);
    if (location && surenessOf(location) > 0) candidates.set(device, location);
    else candidates.delete(device);
  }

  const core = [centre, ...endsOf(centre, CORE_RANGES)];
  for (const device of core) map[device] = from[device] ?? null;
  for (const device of new Set(core.flatMap((one) => endsOf(one, NEARBY_RANGES)))) update(device);
  while (candidates.size > 0) {
    const [device, { position }] = [...candidates].reduce((best, one) =>
      surenessOf(one[1]) > surenessOf(best[1]) ? one : best,
    );
    candidates.delete(device);
    map[device] = position;
    for (const nearby of new Set([device, ...endsOf(device, NEARBY_RANGES)])) update(nearby);
  }
  return map;
}

export function surenessOf({ lead, support }: Location): number {
  return Math.min(lead, support) + SUPPORT_SHARE * support;
}
