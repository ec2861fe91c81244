import { tenths } from '../../numbers.ts';
import { median, quantile } from '../../statistics.ts';
import type { DeviceCalibration } from './device-calibration.ts';
import type { Hearings } from './hearings.ts';
import type { InputClock } from './input-clocks.ts';
import { type Latency, latencyByClock } from './latency.ts';
import { FAINTEST, isMeasured, type Loudness, SENSITIVITY_SHARE, spreadingDb } from './loudness.ts';
import type { SeatingMap } from './seat-fit.ts';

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

  loudnessOf(newcomer: number, map: SeatingMap): Loudness {
    const atAMetreDb = (from: number, to: number) =>
      (this.#hearings.levelDb(from, to) ?? Number.NaN) + spreadingDb(map, from, to);
    const judges = this.#anchors.filter((anchor) => isMeasured(this.#known[anchor]!));
    // Anchors that have just beeped may hear it with their gain down, so its better levels count.
    const betterOf = (levelDbOf: (anchor: number) => number) =>
      quantile(judges.map(levelDbOf).filter(Number.isFinite), SENSITIVITY_SHARE);
    const loudnessDb = betterOf((to) => atAMetreDb(newcomer, to) - this.#known[to]!.sensitivityDb);
    const sensitivityDb = betterOf(
      (from) => atAMetreDb(from, newcomer) - this.#known[from]!.loudnessDb,
    );
    return {
      loudnessDb: Number.isNaN(loudnessDb) ? FAINTEST.loudnessDb : tenths(loudnessDb),
      sensitivityDb: Number.isNaN(sensitivityDb) ? FAINTEST.sensitivityDb : tenths(sensitivityDb),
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

  #typical(measure: (anchor: number, known: DeviceCalibration) => number | undefined) {
    const values = this.#anchors.flatMap((anchor) => measure(anchor, this.#known[anchor]!) ?? []);
    return values.length > 0 ? median(values) : undefined;
  }
}
