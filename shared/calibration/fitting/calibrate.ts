import { SILENCE_DB } from '../../acoustics/decibels.ts';
import { clamp, tenths } from '../../numbers.ts';
import { median, quantile } from '../../statistics.ts';
import { mapInSteps, type Steps } from '../../steps.ts';
import { MAX_ROUND_TRIP_MS } from '../measuring/bounds.ts';
import type { RollCallReport } from '../measuring/roll-call.ts';
import type { PassedSelfTest } from '../measuring/self-test.ts';
import type { Arrival } from '../signals/arrival.ts';
import { solvePotentials } from './potentials.ts';
import { placeDevices, type SeatingMap, SOUND_M_PER_S } from './seating-map.ts';

export interface DeviceCalibration {
  /** Only their sum is absolute. The split holds relative to the devices within earshot. */
  outputMs: number;
  inputMs: number;
  /** Output plus input latency plus scheduling: how soon a beep can answer what was heard. */
  turnAroundMs: number;
  /** Speaker gain minus microphone gain, relative to the typical device. */
  gainDb: number;
  /** The path gain below which a beep is lost in this device's noise. */
  floorDb: number;
  /** How long the sound of the typical and the furthest device that it hears is in the air. */
  flightMs: { typical: number; longest: number };
  /** It can hear its neighbours while it plays. */
  duplex: boolean;
  /** How far its microphone's gain falls while it plays. */
  gainDropDb?: number;
  /** It plays no louder than this, or it would overload its own microphone. */
  maxVolume?: number;
  /** Set if the device cannot take part. It then has no links. */
  fault?: 'silent-speaker' | 'no-report';
}

/** What a roll call found. Plain JSON; devices are numbered as in the roll call. */
export interface Calibration {
  devices: DeviceCalibration[];
  /** `levelsDb[from][to]`: the gain from one device's output to another's input. Null if unheard. */
  levelsDb: (number | null)[][];
  positions: SeatingMap;
}

/** Bounds on what the air can add to a delay: 50 m of flight, and latency that moved meanwhile. */
const FLIGHT_MS = { least: -60, most: 150 };

/** No report can move a device's thresholds further than this. */
const MAX_GAIN_DB = 40;

/** Leaves out the odd delay that was taken from an echo, or made up. */
const FURTHEST_SHARE = 0.9;

/** A round trip includes the way from a phone's speaker to its own microphone. */
const OWN_PATH_M = 0.1;

/** A device is duplex if playing costs it less than this, or leaves its neighbours this much room. */
const DUPLEX_MARGIN_DB = 10;
const DUPLEX_NEIGHBOURS = 4;

const DELAY_TOLERANCE_MS = 4;
const LEVEL_TOLERANCE_DB = 6;

/**
 * The delay from i to j is out_i + flight + in_j, and its level is speaker_i + path + microphone_j.
 * Flight and path are the same both ways, so the difference between the two directions leaves
 * only the devices: (out - in) and (speaker - microphone), each up to a constant that does not matter.
 */
export function* calibrate(
  selfTests: readonly Pick<PassedSelfTest, 'roundTripMs' | 'schedulingMs' | 'maxVolume'>[],
  reports: readonly (RollCallReport | undefined)[],
): Steps<Calibration> {
  const indices = [...selfTests.keys()];
  const heardSelf = (device: number) => reports[device]?.arrivals[device] ?? undefined;
  // A dropout can hide a device's call from itself. Anyone who heard it vouches for its speaker.
  const works = indices.map(
    (device) => reports[device] && reports.some((one) => one?.arrivals[device]),
  );
  const arrival = (from: number, to: number) =>
    works[from] && works[to] ? (reports[to]?.arrivals[from] ?? undefined) : undefined;
  const roundTripsMs = selfTests.map((test, device) =>
    clamp(heardSelf(device)?.delayMs ?? test.roundTripMs, 0, MAX_ROUND_TRIP_MS),
  );

  const pairs = yield* mapInSteps(indices, (device) =>
    indices.flatMap((other) => {
      const out = arrival(device, other);
      const back = arrival(other, device);
      if (other === device || !out || !back) return [];
      const flightMs =
        (out.delayMs + back.delayMs - roundTripsMs[device]! - roundTripsMs[other]!) / 2;
      const possible = flightMs >= FLIGHT_MS.least && flightMs <= FLIGHT_MS.most;
      return possible ? [{ other, out, back, flightMs }] : [];
    }),
  );
  const differencesIn = (quantity: keyof Arrival) =>
    mapInSteps(pairs, (row) =>
      row.map(({ other, out, back }) => ({ other, by: out[quantity] - back[quantity] })),
    );
  const skewsMs = yield* solvePotentials(yield* differencesIn('delayMs'), DELAY_TOLERANCE_MS);
  const gainsDb = yield* solvePotentials(yield* differencesIn('gainDb'), LEVEL_TOLERANCE_DB);
  const distancesM = yield* mapInSteps(pairs, (row) => {
    const distances = indices.map((): number | null => null);
    for (const { other, flightMs } of row) {
      distances[other] = Math.max(0, (flightMs * SOUND_M_PER_S) / 1000 + OWN_PATH_M);
    }
    return distances;
  });
  const positions = yield* placeDevices(distancesM);

  return {
    devices: yield* mapInSteps(selfTests, (test, device): DeviceCalibration => {
      const roundTripMs = roundTripsMs[device]!;
      const skewMs = clamp(skewsMs[device]!, -MAX_ROUND_TRIP_MS, MAX_ROUND_TRIP_MS);
      const report = reports[device];
      const flightsMs = pairs[device]!.map(({ flightMs }) => Math.max(0, flightMs));
      return {
        outputMs: tenths((roundTripMs + skewMs) / 2),
        inputMs: tenths((roundTripMs - skewMs) / 2),
        turnAroundMs: tenths(roundTripMs + test.schedulingMs),
        gainDb: tenths(clamp(gainsDb[device]!, -MAX_GAIN_DB, MAX_GAIN_DB)),
        flightMs: {
          typical: tenths(median(flightsMs) || 0),
          longest: tenths(quantile(flightsMs, FURTHEST_SHARE) || 0),
        },
        floorDb: report?.floorDb ?? SILENCE_DB,
        gainDropDb: report?.gainDropDb,
        maxVolume: test.maxVolume,
        duplex: report !== undefined && hearsWhilePlaying(report, device),
        ...(!works[device] && { fault: report ? 'silent-speaker' : 'no-report' }),
      };
    }),
    levelsDb: yield* mapInSteps(indices, (from) =>
      indices.map((to) => arrival(from, to)?.gainDb ?? null),
    ),
    positions: positions.map((position, device) => (works[device] ? position : null)),
  };
}

function hearsWhilePlaying(report: RollCallReport, device: number): boolean {
  const { arrivals, floorDb, floorWhilePlayingDb = Infinity, gainDropDb = 0 } = report;
  const loudestDb = arrivals
    .flatMap((arrival, from) => (arrival && from !== device ? [arrival.gainDb] : []))
    .sort((a, b) => b - a)
    .slice(0, DUPLEX_NEIGHBOURS);
  return (
    Math.max(floorWhilePlayingDb - floorDb, gainDropDb) <= DUPLEX_MARGIN_DB ||
    floorWhilePlayingDb <= median(loudestDb) - DUPLEX_MARGIN_DB
  );
}
