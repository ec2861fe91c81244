import { SILENCE_DB } from '../../acoustics/decibels.ts';
import { distanceBetween } from '../../graph/scaling.ts';
import { tenths } from '../../numbers.ts';
import { median, quantile } from '../../statistics.ts';
import { SMALL_ROOM } from '../measuring/roll-call-plan.ts';
import type { Latency } from '../measuring/round-trip.ts';
import { type DeviceCalibration, hasSteadyGain } from './device-calibration.ts';
import type { Hearings } from './hearings.ts';
import type { InputClock } from './input-clocks.ts';
import { latencyByClock } from './latency.ts';
import {
  FAINTEST,
  isMeasured,
  JUDGES,
  type Loudness,
  SENSITIVITY_SHARE,
  spreadingDb,
} from './loudness.ts';
import type { SeatingMap } from './seat-fit.ts';

const LEAST_STEADY = 3;

/**
 * A click or a clap makes a call seem louder, so the middle level counts. But a microphone with gain
 * control may have been turned down by its own beep, so of such levels the better ones count.
 */
function typicalLevelDb(levelsDb: number[], gainIsSteady: boolean): number {
  const knownDb = levelsDb.filter(Number.isFinite);
  if (knownDb.length === 0) return -Infinity;
  return gainIsSteady ? median(knownDb) : quantile(knownDb, SENSITIVITY_SHARE);
}

/**
 * Brings a newcomer's measurements onto the scales of the last roll call. The anchors were measured
 * in both, so their values show how the two differ.
 */
export class Comparison {
  readonly #hearings: Hearings;
  readonly #clocks: readonly InputClock[];
  readonly #known: readonly DeviceCalibration[];
  readonly #anchors: readonly number[];

  constructor(
    hearings: Hearings,
    clocks: readonly InputClock[],
    known: readonly DeviceCalibration[],
    anchors: readonly number[],
  ) {
    this.#hearings = hearings;
    this.#clocks = clocks;
    this.#known = known;
    this.#anchors = anchors;
  }

  /** It is the input that moves during a run, so the anchors are compared by their output. */
  latencyOf(newcomer: number, bySeat?: Latency): Latency {
    const byClock = (device: number) =>
      latencyByClock(device, this.#hearings, this.#clocks[device]!);
    const shiftMs = this.#typical((anchor, { outputMs }) =>
      this.#clocks[anchor]!.isKnown ? outputMs - byClock(anchor).outputMs : undefined,
    );
    const { outputMs, inputMs } = bySeat ?? byClock(newcomer);
    return { outputMs: outputMs + (shiftMs ?? 0), inputMs: inputMs - (shiftMs ?? 0) };
  }

  /** `listeners` are the measured devices that have reported, whether they called or not. */
  loudnessOf(newcomer: number, map: SeatingMap, listeners: readonly number[]): Loudness {
    // A small room may have walls. In a hall, a near device that hears nothing shows a faint call.
    const unheardDb = listeners.length > SMALL_ROOM.nodes ? SILENCE_DB : undefined;
    const atAMetreDb = (from: number, to: number) =>
      (this.#hearings.levelDb(from, to) ?? unheardDb ?? Number.NaN) + spreadingDb(map, from, to);

    const near = this.#nearestOf(map[newcomer] ? listeners : this.#anchors, newcomer, map);
    const steady = near.filter((device) => hasSteadyGain(this.#known[device]!));
    const areSteady = steady.length >= LEAST_STEADY;
    const loudnessDb = typicalLevelDb(
      (areSteady ? steady : near).map(
        (to) => atAMetreDb(newcomer, to) - this.#known[to]!.sensitivityDb,
      ),
      areSteady,
    );
    const { gainDropDb } = this.#hearings.reports[newcomer] ?? {};
    const sensitivityDb = typicalLevelDb(
      this.#nearestOf(this.#anchors, newcomer, map).map(
        (from) => atAMetreDb(from, newcomer) - this.#known[from]!.loudnessDb,
      ),
      hasSteadyGain({ gainDropDb: gainDropDb ?? this.#known[newcomer]!.gainDropDb }),
    );
    return {
      loudnessDb: tenths(Math.max(loudnessDb, FAINTEST.loudnessDb)),
      sensitivityDb: tenths(Math.max(sensitivityDb, FAINTEST.sensitivityDb)),
    };
  }

  /** The echo of the run's beeps lifts everybody's floor for as long as the run lasts. */
  floorDbOf(newcomer: number): number {
    const nowDb = (device: number) => this.#hearings.reports[device]?.floorDb ?? 0;
    const liftDb = this.#typical((anchor, { floorDb }) => nowDb(anchor) - floorDb);
    return tenths(nowDb(newcomer) - Math.max(0, liftDb ?? 0));
  }

  /** Speaker minus microphone, of which `loudnessDb` is the first and `sensitivityDb` the second. */
  gainDbOf(own: Loudness): number {
    const differenceDb = ({ loudnessDb, sensitivityDb }: Loudness) => loudnessDb - sensitivityDb;
    const shiftDb = this.#typical((_, known) => known.gainDb - differenceDb(known));
    return shiftDb === undefined ? 0 : differenceDb(own) + shiftDb;
  }

  echoDbOf({ sensitivityDb }: Loudness): number | undefined {
    const underDb = this.#typical((_, known) => known.echoDb && known.sensitivityDb - known.echoDb);
    return underDb && tenths(sensitivityDb - underDb);
  }

  #nearestOf(devices: readonly number[], newcomer: number, map: SeatingMap): number[] {
    const measured = devices.filter((device) => isMeasured(this.#known[device]!));
    const seat = map[newcomer];
    if (!seat) return measured;
    const distanceM = (device: number) => distanceBetween(seat, map[device]!);
    const placed = measured.filter((device) => map[device]);
    return placed.sort((a, b) => distanceM(a) - distanceM(b)).slice(0, JUDGES);
  }

  #typical(measure: (anchor: number, known: DeviceCalibration) => number | undefined) {
    const values = this.#anchors.flatMap((anchor) => measure(anchor, this.#known[anchor]!) ?? []);
    return values.length > 0 ? median(values) : undefined;
  }
}
