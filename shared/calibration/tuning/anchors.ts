import type { Calibration } from '../fitting/calibrate.ts';
import type { Hearings } from '../fitting/hearings.ts';
import { nearestTo } from './neighbours.ts';

/** So many devices answer a newcomer's call, of which the first few are those that heard it best. */
export const ANCHORS = { count: 8, byHearing: 5 };

/**
 * The devices among `eligible` that seem nearest to a newcomer, from its one call. The best hearers
 * may all sit in its own row, which leaves a mirror image open, so the best one's neighbours are added.
 */
export function anchorsFor(
  newcomer: number,
  hearings: Hearings,
  known: Calibration,
  eligible: readonly number[],
): number[] {
  const call = hearings.callsOf[newcomer]![0]!;
  const hearers = eligible.flatMap((device) => {
    const arrival = hearings.arrival(call, device);
    const { inputMs, sensitivityDb } = known.devices[device]!;
    // Among near devices, a decibel says about as much of the distance as a millisecond.
    return arrival
      ? { device, far: arrival.delayMs - inputMs - (arrival.gainDb - sensitivityDb) }
      : [];
  });
  const best = hearers
    .sort((a, b) => a.far - b.far)
    .slice(0, ANCHORS.byHearing)
    .map(({ device }) => device);
  if (best.length === 0) return [];
  const isFree = (device: number) => eligible.includes(device) && !best.includes(device);
  return [
    ...best,
    ...nearestTo({ positions: known.positions }, best[0]!, ANCHORS.count - best.length, isFree),
  ];
}
