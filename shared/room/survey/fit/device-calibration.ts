import { clamp, tenths } from '../../../numbers.ts';
import type { Flights } from '../../../sound/beep/settings.ts';
import { MAX_ROUND_TRIP_MS } from '../../../sound/measuring/bounds.ts';
import type { Latency } from '../../../sound/measuring/round-trip.ts';
import { ownPathDbOf } from '../../../sound/measuring/self-test.ts';
import type { Hearings } from './hearings.ts';
import { hearsWhilePlaying } from './hears-while-playing.ts';
import { softeningDb } from './lane-gains.ts';
import { FAINTEST, type Loudness } from './loudness.ts';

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
  flightMs: Flights;
  /** It can hear its neighbours while it plays. */
  duplex: boolean;
  /** How far its microphone's gain falls while it plays. */
  gainDropDb?: number;
  /** Any louder, it would overload its own microphone. */
  maxVolume?: number;
  /** The gain from its own speaker to its own microphone. */
  ownPathDb: number;
  /** By how much it turns itself up on lanes. Negative for most. */
  laneGainDb?: number;
  /** Another seat on the map would fit it nearly as well. */
  doubtfulSeat?: boolean;
  /** Set if the device cannot take part. It then has no links. */
  fault?: 'silent-speaker' | 'no-report';
}

/** By device, the calibration of each that a fit is to leave as it is. */
export type Fixed = readonly (DeviceCalibration | undefined)[];

/** The check finds a drop of up to this much in a microphone that has no gain control. */
const STEADY_WITHIN_DB = 3;

export function hasSteadyGain({ gainDropDb = 0 }: Pick<DeviceCalibration, 'gainDropDb'>): boolean {
  return gainDropDb <= STEADY_WITHIN_DB;
}

/** What a fit has found of a device, by comparing it with the others. */
type Findings = Latency &
  Loudness &
  Pick<DeviceCalibration, 'gainDb' | 'floorDb' | 'flightMs' | 'echoDb'> & {
    laneGainDb: number;
    doubtful: boolean;
  };

/** No report can move a device's thresholds further than this. */
const MAX_GAIN_DB = 40;

/** Adds what the device says of itself, and keeps each value within bounds. */
export function deviceCalibration(
  device: number,
  hearings: Hearings,
  found: Findings,
): DeviceCalibration {
  const { loudnessDb, sensitivityDb, laneGainDb, flightMs, echoDb, floorDb } = found;
  const [report, test] = [hearings.reports[device], hearings.selfTests[device]!];
  const outputMs = clamp(found.outputMs, -MAX_ROUND_TRIP_MS, MAX_ROUND_TRIP_MS);
  const inputMs = clamp(found.inputMs, -MAX_ROUND_TRIP_MS, MAX_ROUND_TRIP_MS);
  const quietestDb = Math.min(laneGainDb, softeningDb(hearings.plan.volume, test.maxVolume));
  const ownPathDb = ownPathDbOf(test);
  // The nodes of a device that is alone have only each other to hear.
  const isAlone = test.shared && sensitivityDb <= FAINTEST.sensitivityDb;
  const levels = { loudnessDb, ownPathDb, sensitivityDb: isAlone ? ownPathDb : sensitivityDb };
  return {
    outputMs: tenths(outputMs),
    inputMs: tenths(inputMs),
    turnAroundMs: tenths(clamp(outputMs + inputMs, 0, MAX_ROUND_TRIP_MS) + test.schedulingMs),
    gainDb: tenths(clamp(found.gainDb, -MAX_GAIN_DB, MAX_GAIN_DB)),
    flightMs,
    loudnessDb,
    sensitivityDb,
    ownPathDb,
    laneGainDb,
    floorDb,
    echoDb,
    gainDropDb: report?.gainDropDb,
    maxVolume: test.maxVolume,
    duplex: report !== undefined && hearsWhilePlaying(report, levels, isAlone ? 0 : quietestDb),
    ...(found.doubtful && { doubtfulSeat: true }),
    ...(!hearings.works[device] && { fault: report ? 'silent-speaker' : 'no-report' }),
  };
}
