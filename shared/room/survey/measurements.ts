import { tenths } from '../../numbers.ts';
import { SILENCE_DB } from '../../sound/beep/decibels.ts';
import type { Sound } from '../../sound/beep/profile.ts';
import type { RollCallPlan } from '../../sound/measuring/roll-call-plan.ts';
import { median } from '../../statistics.ts';
import type { Device } from '../devices/device.ts';
import type { Calibration } from './fit/calibrate.ts';
import type { DeviceCalibration } from './fit/device-calibration.ts';
import type { Caller } from './roll-call.ts';

/**
 * Audio that is opened anew is taken for the same if its self-test agrees this well. Half of the
 * change goes to each side, so neither is off by more than the listening window bears.
 */
const SAME_AUDIO = { roundTripMs: 20, levelDb: 6 };

/** Smaller changes are not worth a new timetable. 15 ms is a third of a slot's headroom. */
const NOTABLE_MS = { slower: 15, quicker: 30 };
/** A device counts as slow as the slowest of so many of its reports. */
const STEADY_CLAIMS = 20;

/** Stands for a device that was never measured. It has no links. */
export const UNMEASURED: DeviceCalibration = {
  outputMs: 0,
  inputMs: 0,
  turnAroundMs: 0,
  gainDb: 0,
  loudnessDb: 0,
  ownPathDb: SILENCE_DB,
  sensitivityDb: SILENCE_DB,
  floorDb: SILENCE_DB,
  flightMs: { typical: 0, longest: 0 },
  duplex: false,
  fault: 'no-report',
};

interface Called {
  callers: readonly Caller[];
  sound: Sound;
  plan: Pick<RollCallPlan, 'only'>;
}

/** What a roll call found of one device. */
interface Measurement extends Omit<Caller, 'device'> {
  found: DeviceCalibration;
  /** Tells which devices were measured together. */
  call: object;
  sound: Sound;
  atMs: number;
  /** Its latest reports of its turn-around. */
  claimsMs: number[];
  /** Set if its turn-around has changed since. */
  hasBecome?: 'slower' | 'quicker';
}

/** Each device's calibration. It lasts until that device changes, whoever else comes or goes. */
export class Measurements {
  /** Counts the changes, for whoever keeps something worked out from these. */
  version = 0;
  readonly #byDevice = new Map<Device, Measurement>();
  /** From each device to those with which it has been measured: the latest level, or null if it was not heard. */
  readonly #levelsDb = new Map<Device, Map<Device, number | null>>();

  /** Undefined if the device's audio is not what was measured, or the band is another. */
  of(device: Device, { profile }: Sound): Readonly<Measurement> | undefined {
    const measurement = this.#byDevice.get(device);
    if (!measurement || measurement.sound.profile !== profile || !device.selfTest) return undefined;
    if (device.epoch === measurement.epoch) return measurement;
    const { roundTripMs, levelDb } = device.selfTest;
    const { found, selfTest } = measurement;
    const changeMs = roundTripMs - found.outputMs - found.inputMs;
    if (Math.abs(changeMs) > SAME_AUDIO.roundTripMs) return undefined;
    if (Math.abs(levelDb - selfTest.levelDb) > SAME_AUDIO.levelDb) return undefined;
    const outputMs = tenths(found.outputMs + changeMs / 2);
    const inputMs = tenths(found.inputMs + changeMs / 2);
    return { ...measurement, found: { ...found, outputMs, inputMs } };
  }

  /** What was last measured of each of these, in the order given, even if it has changed since. */
  ofAll(devices: readonly Device[], sound: Sound): Omit<Calibration, 'positions'> {
    const all = devices.map(
      (device) => (this.of(device, sound) ?? this.#byDevice.get(device))?.found ?? UNMEASURED,
    );
    const levelsDb = devices.map((from) => {
      const row = this.#levelsDb.get(from);
      return devices.map((to) => row?.get(to) ?? null);
    });
    return { devices: all, levelsDb };
  }

  /** Whether some call has measured both, so that it is known if they hear each other. */
  haveMet(a: Device, b: Device): boolean {
    return this.#levelsDb.get(a)?.has(b) ?? false;
  }

  /** Takes what a roll call found of the devices in `taken`. Every other device keeps what it has. */
  adopt(
    rollCall: Called,
    { devices: all, levelsDb }: Calibration,
    taken: ReadonlySet<Device>,
    atMs: number,
  ): void {
    const { callers, sound } = rollCall;
    const measured = callers
      .map((caller, index) => ({ ...caller, index, found: all[index]! }))
      .filter(({ found }) => !found.fault);
    const othersRemain = [...this.#byDevice.keys()].some((device) => !taken.has(device));
    const aligned = this.#alignment(othersRemain && !rollCall.plan.only ? measured : []);
    const fresh = measured.filter(({ device }) => taken.has(device));
    const facts = { call: callers, sound, atMs };
    for (const { device, epoch, selfTest, found } of fresh) {
      this.#byDevice.set(device, {
        ...facts,
        epoch,
        selfTest,
        found: aligned(found),
        claimsMs: [],
      });
      if (!this.#levelsDb.has(device)) this.#levelsDb.set(device, new Map());
    }
    const known = measured.filter(({ device }) => this.#byDevice.has(device));
    for (const one of fresh) {
      for (const other of known) {
        this.#levelsDb
          .get(one.device)!
          .set(other.device, levelsDb[one.index]![other.index] ?? null);
        this.#levelsDb
          .get(other.device)!
          .set(one.device, levelsDb[other.index]![one.index] ?? null);
      }
    }
    this.version++;
  }

  forget(device: Device): void {
    if (!this.#byDevice.delete(device)) return;
    this.#levelsDb.delete(device);
    for (const row of this.#levelsDb.values()) row.delete(device);
    this.version++;
  }

  /** Takes a device's word on its turn-around, and says whether that is news. It may fall only slowly. */
  retime(device: Device, claimedMs: number): boolean {
    const measurement = this.#byDevice.get(device);
    if (!measurement) return false;
    const { claimsMs, found } = measurement;
    claimsMs.push(claimedMs);
    if (claimsMs.length > STEADY_CLAIMS) claimsMs.shift();
    const turnAroundMs = Math.max(...claimsMs);
    const changeMs = turnAroundMs - found.turnAroundMs;
    const rose = changeMs >= NOTABLE_MS.slower;
    const fell = claimsMs.length === STEADY_CLAIMS && changeMs <= -NOTABLE_MS.quicker;
    if (!rose && !fell) return false;
    measurement.found = { ...found, turnAroundMs };
    measurement.hasBecome = rose ? 'slower' : 'quicker';
    this.version++;
    return true;
  }

  /**
   * A roll call splits latency into output and input, and gives gains, only against its own typical
   * device. This shifts new values to fit the old ones, by the devices that have both.
   */
  #alignment(measured: readonly { device: Device; found: DeviceCalibration }[]) {
    const shiftIn = (quantity: (found: DeviceCalibration) => number) => {
      const shifts = measured.flatMap(({ device, found }) => {
        const old = this.#byDevice.get(device)?.found;
        return old ? [quantity(old) - quantity(found)] : [];
      });
      return median(shifts) || 0;
    };
    const shiftMs = shiftIn(({ outputMs, inputMs }) => (outputMs - inputMs) / 2);
    const shiftDb = shiftIn(({ gainDb }) => gainDb);
    return (found: DeviceCalibration): DeviceCalibration => ({
      ...found,
      outputMs: tenths(found.outputMs + shiftMs),
      inputMs: tenths(found.inputMs - shiftMs),
      gainDb: tenths(found.gainDb + shiftDb),
    });
  }
}
