import { median } from '../../../statistics.ts';
import type { Calibration } from '../fit/calibrate.ts';
import { type DeviceCalibration, hasSteadyGain } from '../fit/device-calibration.ts';
import { spreadingDb } from '../fit/loudness.ts';
import { shareADevice } from '../fit/shared-devices.ts';
import { enclosedIn } from './enclosed.ts';

/** In the room model, a lane that is further under the typical one is often lost among the others. */
const LEAST_LOUDNESS_DB = -17;

/**
 * Echo makes single tones fade, and noise comes in bursts, so a beep must be this far above a listener's
 * floor. In a hall where even the typical link is short of that, the poorer links are still told from the better.
 */
const OVER_FLOOR_DB = { needed: 10, underTypical: 10 };

/** Where the chirps that were heard are typically this far above the floor, one that was not has met a wall. */
const SURELY_HEARD_DB = 15;

/** A calibration, and by how much the beep is made longer than its profile says. */
export interface Fitted extends Calibration {
  stretchDb?: number;
}

/** The gain from one device to another, by all their calls. A single call's level varies more. */
export function typicalPathDb(calibration: Calibration, from: number, to: number): number {
  const { devices, positions } = calibration;
  if (shareADevice(calibration, from, to)) return devices[from]!.ownPathDb;
  return devices[from]!.loudnessDb + devices[to]!.sensitivityDb - spreadingDb(positions, from, to);
}

/** The levels of the chirps that were surely heard. Under the floor, noise passes for one now and then. */
export function clearLevelsDb({ devices, levelsDb }: Calibration): Calibration['levelsDb'] {
  const isClear = (levelDb: number | null, to: number) =>
    levelDb !== null && levelDb >= devices[to]!.floorDb;
  return levelsDb.map((row, from) =>
    row.map((levelDb, to) => (from !== to && isClear(levelDb, to) ? levelDb : null)),
  );
}

/** How well the devices of a calibration would hear each other's beeps. */
export class LinkMargins {
  readonly enclosed: boolean[];
  readonly #calibration: Calibration;
  /** For each device, the first of those with which a chain of heard chirps connects it. */
  readonly #rooms: number[];
  /** How far above its floor each hears the typical speaker from a metre away. */
  readonly #listenersDb: number[];
  /** For each device, how far above the floor its own chirps, and those that it heard, typically were. */
  readonly #chirpsDb: number[];
  readonly #typicalListenerDb: number;

  constructor(whole: Calibration) {
    const calibration = { ...whole, levelsDb: clearLevelsDb(whole) };
    const measured = calibration.devices.filter(({ fault }) => !fault);
    const steady = measured.filter(hasSteadyGain);
    const overFloorDb = ({ sensitivityDb, floorDb }: DeviceCalibration) => sensitivityDb - floorDb;
    const typicalDb = median((steady.length > 0 ? steady : measured).map(overFloorDb));
    this.#calibration = calibration;
    this.enclosed = enclosedIn(calibration);
    this.#rooms = roomsIn(calibration);
    this.#chirpsDb = typicalChirpsDb(calibration);
    this.#typicalListenerDb = typicalDb;
    // Gain control lowers the noise that a device measures. It still hears no better than the others.
    this.#listenersDb = calibration.devices.map((device) =>
      hasSteadyGain(device) ? overFloorDb(device) : Math.min(overFloorDb(device), typicalDb),
    );
  }

  /** A chirp has passed, or would have been lost in noise or echo even with no wall in its way. */
  carries(from: number, to: number): boolean {
    const { devices, levelsDb } = this.#calibration;
    if (levelsDb[from]![to] !== null) return true;
    if (from === to || this.#rooms[from] !== this.#rooms[to]) return false;
    const { echoDb = -Infinity, floorDb } = devices[to]!;
    return (
      echoDb > floorDb || Math.min(this.#chirpsDb[from]!, this.#chirpsDb[to]!) < SURELY_HEARD_DB
    );
  }

  inEarshot(a: number, b: number): boolean {
    return this.carries(a, b) || this.carries(b, a);
  }

  /** How far above the floor a beep of the profile's own length arrives, in the poorer direction. */
  marginDb(a: number, b: number): number {
    if (shareADevice(this.#calibration, a, b)) return Infinity;
    if (this.enclosed[a] || this.enclosed[b]) return -Infinity;
    return Math.min(this.#beepDb(a, b), this.#beepDb(b, a));
  }

  /** Whether two devices would hear each other reliably, with a beep that is so much longer. */
  works(a: number, b: number, stretchDb: number): boolean {
    const { needed, underTypical } = OVER_FLOOR_DB;
    return (
      this.marginDb(a, b) >= Math.min(needed - stretchDb, this.#typicalListenerDb - underTypical)
    );
  }

  #beepDb(from: number, to: number): number {
    const { devices, positions } = this.#calibration;
    const { loudnessDb, laneGainDb = 0 } = devices[from]!;
    if (loudnessDb < LEAST_LOUDNESS_DB || !this.carries(from, to)) return -Infinity;
    return loudnessDb + laneGainDb + this.#listenersDb[to]! - spreadingDb(positions, from, to);
  }
}

function typicalChirpsDb({ devices, levelsDb }: Calibration): number[] {
  const heardDb = devices.map((): number[] => []);
  for (const [from, row] of levelsDb.entries()) {
    row.forEach((levelDb, to) => {
      if (levelDb === null) return;
      for (const end of [from, to]) heardDb[end]!.push(levelDb - devices[to]!.floorDb);
    });
  }
  return heardDb.map(median);
}

function roomsIn({ levelsDb }: Calibration): number[] {
  const rooms: number[] = [];
  for (const first of levelsDb.keys()) {
    if (first in rooms) continue;
    const room = new Set([first]);
    for (const device of room) {
      rooms[device] = first;
      levelsDb[device]!.forEach((levelDb, other) => {
        if (levelDb !== null || levelsDb[other]![device] !== null) room.add(other);
      });
    }
  }
  return rooms;
}
