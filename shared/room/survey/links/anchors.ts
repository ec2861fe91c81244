import type { Latency } from '../../../sound/measuring/round-trip.ts';
import { median } from '../../../statistics.ts';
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

/** A click can pass for a loud call. So a device counts as near only if most around it heard the call loud too. */
export function readChirp(
  newcomer: number,
  hearings: Hearings,
  { devices, positions }: Calibration,
  eligible: readonly number[],
): ChirpFindings {
  const call = hearings.callsOf[newcomer]![0]!;
  const heardBy = (device: number) => hearings.arrival(call, device);
  const faintnessDb = (device: number) =>
    devices[device]!.sensitivityDb - (heardBy(device)?.gainDb ?? -Infinity);
  const withNearest = (device: number, count: number) => [
    device,
    ...nearestTo({ positions }, device, count, (other) => eligible.includes(other)),
  ];

  const [best] = eligible
    .filter(heardBy)
    .sort((a, b) => faintnessDb(a) - faintnessDb(b))
    .slice(0, SEARCH.hearers)
    .map((device) => {
      const around = withNearest(device, SEARCH.neighbours);
      return { device, aroundDb: median(around.map(faintnessDb)) };
    })
    .filter(({ aroundDb }) => Number.isFinite(aroundDb))
    .sort((a, b) => a.aroundDb - b.aroundDb);

  const roundTripMs = hearings.roundTripMs(call);
  const split = (outputMs: number) => ({ outputMs, inputMs: roundTripMs - outputMs });
  if (!best) return { anchors: [], latency: split(roundTripMs / 2) };
  const anchors = withNearest(best.device, ANCHOR_COUNT - 1);
  const lateMs = median(
    anchors.filter(heardBy).map((anchor) => heardBy(anchor)!.delayMs - devices[anchor]!.inputMs),
  );
  const outputMs = hearings.leadMsOf(newcomer) + lateMs - flightMsOver(TYPICAL_DISTANCE_M);
  return { anchors, latency: split(outputMs) };
}
