import { SILENCE_DB } from '../../acoustics/decibels.ts';
import { clamp, tenths } from '../../numbers.ts';
import { median, quantile } from '../../statistics.ts';
import { mapInSteps, type Steps } from '../../steps.ts';
import { MAX_ROUND_TRIP_MS } from '../measuring/bounds.ts';
import type { RollCallReport } from '../measuring/roll-call-report.ts';
import { type Calls, Hearings, type SelfTestFacts } from './hearings.ts';
import { hearsWhilePlaying } from './hears-while-playing.ts';
import { fitInputClocks } from './input-clocks.ts';
import { evenOut, softeningDb } from './lane-gains.ts';
import { latencyByClock, latencyBySeat } from './latency.ts';
import { fitLoudness, type Loudness } from './loudness.ts';
import { solvePotentials } from './potentials.ts';
import { flightMsOver, Ranging } from './ranges.ts';
import type { SeatingMap } from './seat-fit.ts';
import { placeDevices } from './seating-map.ts';

export interface DeviceCalibration extends Loudness {
  /** Only their sum is absolute. The split holds relative to the devices within earshot. */
  outputMs: number;
  inputMs: number;
  /** Output plus input latency plus scheduling: how soon a beep can answer what was heard. */
  turnAroundMs: number;
  /** Speaker gain minus microphone gain, relative to the typical device. */
  gainDb: number;
  /** The path gain below which a beep is lost in this device's noise. */
  floorDb: number;
  /** The likely path gain of a call that it lost in the echo of other calls. */
  echoDb?: number;
  /** How long the sound of the typical and the furthest device that it hears is in the air. */
  flightMs: { typical: number; longest: number };
  /** It can hear its neighbours while it plays. */
  duplex: boolean;
  /** How far its microphone's gain falls while it plays. */
  gainDropDb?: number;
  /** It plays no louder than this, or it would overload its own microphone. */
  maxVolume?: number;
  /** By how much it turns itself down on lanes. */
  laneGainDb?: number;
  /** Another seat on the map would fit it nearly as well. */
  doubtfulSeat?: boolean;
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

/** No report can move a device's thresholds further than this. */
const MAX_GAIN_DB = 40;

/** Leaves out the odd delay that was taken from an echo, or made up. */
const FURTHEST_SHARE = 0.9;

const LEVEL_TOLERANCE_DB = 6;

/** Turns the reports of a roll call into each device's latency and gain, the levels and the map. */
export function* calibrate(
  plan: Calls,
  selfTests: readonly SelfTestFacts[],
  reports: readonly (RollCallReport | undefined)[],
): Steps<Calibration> {
  const hearings = new Hearings(plan, selfTests, reports);
  const { devices, works } = hearings;
  const clocks = yield* fitInputClocks(hearings);
  const ranging = new Ranging(hearings, clocks);
  const ranges = yield* mapInSteps(devices, (device) => ranging.rangesOf(device));
  const { positions, doubtful, byOffsets } = yield* placeDevices(ranges, (device) =>
    Object.values(ranging.offsetRangesOf(device)).flat(),
  );
  const calledDb = yield* mapInSteps(
    devices,
    (from) => devices.map((to) => hearings.levelDb(from, to)),
    8,
  );
  const loudness = yield* fitLoudness(calledDb, positions);
  const floorsDb = devices.map((device) => reports[device]?.floorDb ?? SILENCE_DB);
  const laneGainsDb = evenOut(
    loudness.map((one, device) => ({ ...one, floorDb: floorsDb[device]! })),
  );
  // Calls are played at the room's volume, even by a device that must beep more softly.
  const softenedDb = selfTests.map(({ maxVolume }) => softeningDb(plan.volume, maxVolume));
  const levelsDb = calledDb.map((row, from) =>
    row.map((levelDb) => (levelDb === null ? null : tenths(levelDb + softenedDb[from]!))),
  );
  const gainsDb = yield* fitGains(levelsDb);

  function calibrationOf(test: SelfTestFacts, device: number): DeviceCalibration {
    const report = reports[device];
    const latency = byOffsets[device]
      ? latencyBySeat(device, ranging, positions)
      : latencyByClock(device, hearings, clocks[device]!);
    const outputMs = clamp(latency.outputMs, -MAX_ROUND_TRIP_MS, MAX_ROUND_TRIP_MS);
    const inputMs = clamp(latency.inputMs, -MAX_ROUND_TRIP_MS, MAX_ROUND_TRIP_MS);
    const flightsMs = ranges[device]!.map(({ distanceM }) => flightMsOver(distanceM));
    const laneGainDb = laneGainsDb[device]!;
    const quietestDb = Math.min(laneGainDb, softenedDb[device]!);
    return {
      outputMs: tenths(outputMs),
      inputMs: tenths(inputMs),
      turnAroundMs: tenths(clamp(outputMs + inputMs, 0, MAX_ROUND_TRIP_MS) + test.schedulingMs),
      gainDb: tenths(clamp(gainsDb[device]!, -MAX_GAIN_DB, MAX_GAIN_DB)),
      flightMs: {
        typical: tenths(median(flightsMs) || 0),
        longest: tenths(quantile(flightsMs, FURTHEST_SHARE) || 0),
      },
      ...loudness[device]!,
      laneGainDb,
      floorDb: floorsDb[device]!,
      ...(doubtful[device] && { doubtfulSeat: true }),
      echoDb: report?.echoDb,
      gainDropDb: report?.gainDropDb,
      maxVolume: test.maxVolume,
      duplex:
        report !== undefined && hearsWhilePlaying(report, test, loudness[device]!, quietestDb),
      ...(!works[device] && { fault: report ? 'silent-speaker' : 'no-report' }),
    };
  }

  return {
    devices: yield* mapInSteps(selfTests, calibrationOf, 8),
    levelsDb,
    positions: positions.map((position, device) => (works[device] ? position : null)),
  };
}

/**
 * A level is speaker + path + microphone, and the path is the same both ways. So the two directions
 * of a pair differ only by each device's speaker minus its microphone.
 */
function* fitGains(levelsDb: Calibration['levelsDb']): Steps<number[]> {
  const differences = yield* mapInSteps(levelsDb, (row, device) =>
    row.flatMap((outDb, other) => {
      const backDb = levelsDb[other]![device] ?? null;
      return other === device || outDb === null || backDb === null
        ? []
        : { other, by: outDb - backDb };
    }),
  );
  return yield* solvePotentials(differences, LEVEL_TOLERANCE_DB);
}
