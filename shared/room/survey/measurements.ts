import { tenths } from '../../numbers.ts';
import { SILENCE_DB } from '../../sound/beep/decibels.ts';
import type { Sound } from '../../sound/beep/profile.ts';
import type { RollCallPlan } from '../../sound/measuring/roll-call-plan.ts';
import { median } from '../../statistics.ts';
import type { RoomNode } from '../devices/device.ts';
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
/** A node counts as slow as the slowest of so many of its reports. */
const STEADY_CLAIMS = 20;

/** Two nodes that miss roll calls by turns have been measured together only in an older one. */
const KEPT_ROLL_CALLS = 8;

/** Stands for a node that was never measured. It has no links. */
const UNMEASURED: DeviceCalibration = {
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

/** What one roll call found between pairs of nodes. */
interface PairLevels {
  rollCall: Called;
  indices: WeakMap<RoomNode, number>;
  levelsDb: Calibration['levelsDb'];
  /** Set for a short call, which has measured only the pairs with one of these. */
  onlyWith?: ReadonlySet<number>;
}

/** What a roll call found of one node. */
interface Measurement extends Omit<Caller, 'node'> {
  device: DeviceCalibration;
  pairs: PairLevels;
  sound: Sound;
  atMs: number;
  /** Its latest reports of its turn-around. */
  claimsMs: number[];
  /** Its latency has moved since. */
  outgrown: boolean;
}

/** Each node's calibration. It lasts until that node changes, whoever else comes or goes. */
export class Measurements {
  /** Counts the changes, for whoever keeps something worked out from these. */
  version = 0;
  /** By the first node of each page. */
  readonly #byNode = new Map<RoomNode, Measurement>();
  /** The newest first. */
  #pairs: PairLevels[] = [];

  /** Undefined if the node's audio is not what was measured, or the band is another. */
  of(node: RoomNode, { profile }: Sound): Readonly<Measurement> | undefined {
    const measurement = this.#byNode.get(node.lead);
    if (!measurement || measurement.sound.profile !== profile || !node.selfTest) return undefined;
    if (node.epoch === measurement.epoch) return measurement;
    const { roundTripMs, levelDb } = node.selfTest;
    const { device, selfTest } = measurement;
    const changeMs = roundTripMs - device.outputMs - device.inputMs;
    if (Math.abs(changeMs) > SAME_AUDIO.roundTripMs) return undefined;
    if (Math.abs(levelDb - selfTest.levelDb) > SAME_AUDIO.levelDb) return undefined;
    const outputMs = tenths(device.outputMs + changeMs / 2);
    const inputMs = tenths(device.inputMs + changeMs / 2);
    return { ...measurement, device: { ...device, outputMs, inputMs } };
  }

  /** What was last measured of each of these, in the order given, even if it has changed since. */
  ofAll(nodes: readonly (RoomNode | undefined)[], sound: Sound): Omit<Calibration, 'positions'> {
    const devices = nodes.map(
      (node) => (node && (this.of(node, sound) ?? this.#byNode.get(node))?.device) ?? UNMEASURED,
    );
    const rollCalls = [...this.#pairs].reverse().map(({ indices, levelsDb, onlyWith }) => ({
      levelsDb,
      onlyWith,
      indices: nodes.map((node, at) => (devices[at]!.fault ? undefined : indices.get(node!))),
    }));
    const levelsFrom = (from: number) => {
      const row = nodes.map((): number | null => null);
      // The newest is written last.
      for (const { indices, levelsDb, onlyWith } of rollCalls) {
        const measured = levelsDb[indices[from] ?? -1];
        if (!measured) continue;
        const hasAll = !onlyWith || onlyWith.has(indices[from]!);
        indices.forEach((column, to) => {
          if (column !== undefined && (hasAll || onlyWith.has(column)))
            row[to] = measured[column] ?? null;
        });
      }
      return row;
    };
    return { devices, levelsDb: nodes.map((_, from) => levelsFrom(from)) };
  }

  /** Whether some roll call has measured both, so that it is known if they hear each other. */
  haveMet(a: RoomNode, b: RoomNode): boolean {
    if (a !== b && a.lead === b.lead) return true;
    return this.#pairs.some(({ indices, onlyWith }) => {
      const pair = [indices.get(a.lead), indices.get(b.lead)];
      return !pair.includes(undefined) && (!onlyWith || pair.some((index) => onlyWith.has(index!)));
    });
  }

  /** Takes what a roll call found of the nodes in `taken`. Every other node keeps what it has. */
  adopt(
    rollCall: Called,
    { devices, levelsDb }: Calibration,
    taken: ReadonlySet<RoomNode>,
    atMs: number,
  ): void {
    const { callers, sound } = rollCall;
    const measured = callers
      .map((caller, index) => ({ ...caller, index, device: devices[index]! }))
      .filter(({ device }) => !device.fault);
    const indices = new WeakMap(measured.map(({ node, index }) => [node, index]));
    // A late answer adds its pairs to those of its roll call.
    const earlier = this.#pairs.find((some) => some.rollCall === rollCall);
    const takenIndices = measured.filter(({ node }) => taken.has(node)).map(({ index }) => index);
    const onlyWith = rollCall.plan.only && new Set(takenIndices);
    const pairs = Object.assign(earlier ?? {}, { rollCall, indices, levelsDb, onlyWith });
    const othersRemain = [...this.#byNode.keys()].some((node) => !taken.has(node));
    const aligned = this.#alignment(othersRemain && !onlyWith ? measured : []);
    for (const { node, epoch, selfTest, device } of measured) {
      if (!taken.has(node)) continue;
      const facts = { epoch, selfTest, pairs, sound, atMs };
      this.#byNode.set(node, { ...facts, device: aligned(device), claimsMs: [], outgrown: false });
    }
    const inUse = new Set([...this.#byNode.values()].map((measurement) => measurement.pairs));
    this.#pairs = [...new Set([pairs, ...this.#pairs])].filter(
      (some, age) => age < KEPT_ROLL_CALLS || inUse.has(some),
    );
    this.version++;
  }

  forget(node: RoomNode): void {
    if (this.#byNode.delete(node)) this.version++;
  }

  /** Takes a node's word on its turn-around, and says whether that is news. It may fall only slowly. */
  retime(node: RoomNode, claimedMs: number): boolean {
    const measurement = this.#byNode.get(node.lead);
    if (!measurement) return false;
    const { claimsMs, device } = measurement;
    claimsMs.push(claimedMs);
    if (claimsMs.length > STEADY_CLAIMS) claimsMs.shift();
    const turnAroundMs = Math.max(...claimsMs);
    const changeMs = turnAroundMs - device.turnAroundMs;
    const rose = changeMs >= NOTABLE_MS.slower;
    const fell = claimsMs.length === STEADY_CLAIMS && changeMs <= -NOTABLE_MS.quicker;
    if (!rose && !fell) return false;
    measurement.device = { ...device, turnAroundMs };
    measurement.outgrown = true;
    this.version++;
    return true;
  }

  /**
   * A roll call splits latency into output and input, and gives gains, only against its own typical
   * device. This shifts new values to fit the old ones, by the nodes that have both.
   */
  #alignment(measured: readonly { node: RoomNode; device: DeviceCalibration }[]) {
    const shiftIn = (quantity: (device: DeviceCalibration) => number) => {
      const shifts = measured.flatMap(({ node, device }) => {
        const old = this.#byNode.get(node)?.device;
        return old ? [quantity(old) - quantity(device)] : [];
      });
      return median(shifts) || 0;
    };
    const shiftMs = shiftIn(({ outputMs, inputMs }) => (outputMs - inputMs) / 2);
    const shiftDb = shiftIn(({ gainDb }) => gainDb);
    return (device: DeviceCalibration): DeviceCalibration => ({
      ...device,
      outputMs: tenths(device.outputMs + shiftMs),
      inputMs: tenths(device.inputMs - shiftMs),
      gainDb: tenths(device.gainDb + shiftDb),
    });
  }
}
