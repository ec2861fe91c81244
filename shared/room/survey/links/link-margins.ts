import { distanceBetween, type Position } from '../../../beeping/graph/scaling.ts';
import type { LinkTrouble } from '../../../protocol/link-trouble.ts';
import { median } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';
import type { DeviceCalibration } from '../fit/device-calibration.ts';
import { spreadingDb } from '../fit/loudness.ts';
import { shareADevice } from '../fit/shared-devices.ts';

/** In the room model, a lane that is further under the typical one is often lost among the others. */
const LEAST_LOUDNESS_DB = -17;

/**
 * Noise comes in bursts, so a beep must be this far above a listener's floor. In a hall where even the
 * typical link is short of that, the poorer links are still told from the better.
 */
const OVER_FLOOR_DB = { wanted: 12, underTypical: 10 };

/**
 * Cloth takes its share off both what a phone plays and what it hears, and nothing off what it hears of
 * itself. These are against the typical phone, in the two directions together.
 */
const ENCLOSED_DB = { fainter: 15, fainterThanToItself: 20 };
/** A phone that sits further than this from all others is faint for that reason. */
const FAR_M = 5;

/** The gain from one device to another, by all their calls. A single call's level varies more. */
export function typicalPathDb(calibration: Calibration, from: number, to: number): number {
  const { devices, positions } = calibration;
  if (shareADevice(calibration, from, to)) return devices[from]!.ownPathDb;
  return devices[from]!.loudnessDb + devices[to]!.sensitivityDb - spreadingDb(positions, from, to);
}

/** Whether two devices would hear each other on lanes, with a margin in both directions. */
export function linkTest(calibration: Calibration): (a: number, b: number) => boolean {
  const { devices, levelsDb, positions } = calibration;
  const neededDb = neededMarginDb(devices);
  const enclosed = enclosedIn(calibration);
  const lostInEcho = ({ echoDb = -Infinity, floorDb }: DeviceCalibration) => echoDb > floorDb;

  function reaches(from: number, to: number): boolean {
    const { loudnessDb, laneGainDb = 0 } = devices[from]!;
    const { floorDb } = devices[to]!;
    const heard = levelsDb[from]![to] !== null;
    // Without seats, or behind a wall, only a call that was heard shows that there is a path.
    const sharesARoom =
      positions[from] &&
      positions[to] &&
      (levelsDb[to]![from] !== null || lostInEcho(devices[to]!));
    if (!heard && !sharesARoom) return false;
    const levelDb = typicalPathDb(calibration, from, to) + laneGainDb;
    return loudnessDb >= LEAST_LOUDNESS_DB && levelDb - floorDb >= neededDb;
  }
  return (a, b) =>
    shareADevice(calibration, a, b) ||
    (!enclosed[a] && !enclosed[b] && reaches(a, b) && reaches(b, a));
}

/** For each device, why it has no link that works. If no two devices have one, none is to blame. */
export function linkTroubles(calibration: Calibration): (LinkTrouble | undefined)[] {
  const { devices } = calibration;
  const works = linkTest(calibration);
  const linked = devices.map((_, a) => devices.some((_, b) => a !== b && works(a, b)));
  if (!linked.includes(true)) return devices.map(() => undefined);
  const typicalDb = typicalMarginDb(devices);
  const enclosed = enclosedIn(calibration);
  return devices.map((device, at) => {
    if (linked[at]) return undefined;
    const hearsPoorly = marginDbOf(device) <= typicalDb - OVER_FLOOR_DB.underTypical;
    return enclosed[at] || hearsPoorly ? 'muffled' : 'too-quiet';
  });
}

/** A phone in a pocket may have margin enough between two bursts of noise, and none in the next. */
function enclosedIn({ devices, positions }: Calibration): boolean[] {
  const withOthersDb = ({ loudnessDb, sensitivityDb }: DeviceCalibration) =>
    loudnessDb + sensitivityDb;
  const againstItselfDb = (device: DeviceCalibration) => withOthersDb(device) - device.ownPathDb;
  const measured = devices.filter(({ fault }) => !fault);
  const typicalDb = median(measured.map(withOthersDb));
  const typicalAgainstItselfDb = median(measured.map(againstItselfDb));
  function sitsApart(at: number): boolean {
    const seat = positions[at];
    const isNear = (other: Position | null, index: number) =>
      index !== at && other && distanceBetween(seat!, other) <= FAR_M;
    return Boolean(seat) && !positions.some(isNear);
  }
  return devices.map(
    (device, at) =>
      withOthersDb(device) < typicalDb - ENCLOSED_DB.fainter &&
      againstItselfDb(device) < typicalAgainstItselfDb - ENCLOSED_DB.fainterThanToItself &&
      !sitsApart(at),
  );
}

/** How far above its floor a device hears the typical speaker from a metre away. */
function marginDbOf({ sensitivityDb, floorDb }: DeviceCalibration): number {
  return sensitivityDb - floorDb;
}

function typicalMarginDb(devices: readonly DeviceCalibration[]): number {
  return median(devices.filter(({ fault }) => !fault).map(marginDbOf));
}

function neededMarginDb(devices: readonly DeviceCalibration[]): number {
  return Math.min(OVER_FLOOR_DB.wanted, typicalMarginDb(devices) - OVER_FLOOR_DB.underTypical);
}
