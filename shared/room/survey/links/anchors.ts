import type { Latency } from '../../../sound/measuring/round-trip.ts';
import { mean, median } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';
import type { Hearings } from '../fit/hearings.ts';
import { flightMsOver } from '../fit/ranges.ts';
import { nearestTo } from './neighbours.ts';

/** So many devices answer a newcomer's call. */
export const ANCHOR_COUNT = 8;

/** The newcomer is looked for around so many of those that heard it best, each with so many neighbours. */
const SEARCH = { hearers: 16, neighbours: 4 };

/** About how far a newcomer sits from its anchors. */
const TYPICAL_DISTANCE_M = 1.5;

/** What a newcomer's chirp shows, before anybody has answered. */
export interface ChirpFindings {
  /** The devices that seem nearest to it. None if hardly anybody has heard it. */
  anchors: number[];
  /** Good to about 10 ms, if it has anchors. */
  latency: Latency;
}

/** A click can pass for an early call. So a device counts as near only if its neighbours seem near too. */
export function readChirp(
  newcomer: number,
  hearings: Hearings,
  { devices, positions }: Calibration,
  eligible: readonly number[],
): ChirpFindings {
  const call = hearings.callsOf[newcomer]![0]!;
  function heardBy(device: number) {
    const arrival = hearings.arrival(call, device);
    if (!arrival) return undefined;
    const lateMs = arrival.delayMs - devices[device]!.inputMs;
    // Among near devices, a decibel says about as much of the distance as a millisecond.
    return { lateMs, remoteness: lateMs - (arrival.gainDb - devices[device]!.sensitivityDb) };
  }
  const remotenessOf = (device: number) => heardBy(device)?.remoteness ?? Infinity;
  const withNearest = (device: number, count: number) => [
    device,
    ...nearestTo({ positions }, device, count, (other) => eligible.includes(other)),
  ];

  const [best] = eligible
    .filter(heardBy)
    .sort((a, b) => remotenessOf(a) - remotenessOf(b))
    .slice(0, SEARCH.hearers)
    .map((device) => {
      const around = Float64Array.from(withNearest(device, SEARCH.neighbours), remotenessOf).sort();
      // The first may be false, and the last two may have missed the call.
      return { device, remoteness: mean([...around.subarray(1, 3)]) };
    })
    .filter(({ remoteness }) => Number.isFinite(remoteness))
    .sort((a, b) => a.remoteness - b.remoteness);

  const roundTripMs = hearings.roundTripMs(call);
  const split = (outputMs: number) => ({ outputMs, inputMs: roundTripMs - outputMs });
  if (!best) return { anchors: [], latency: split(roundTripMs / 2) };
  const anchors = withNearest(best.device, ANCHOR_COUNT - 1);
  const lateMs = median(anchors.flatMap((anchor) => heardBy(anchor)?.lateMs ?? []));
  const outputMs = hearings.leadMsOf(newcomer) + lateMs - flightMsOver(TYPICAL_DISTANCE_M);
  return { anchors, latency: split(outputMs) };
}
