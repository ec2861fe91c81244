import { distanceBetween } from '../../../beeping/graph/scaling.ts';
import { tenths } from '../../../numbers.ts';
import { SMALL_ROOM } from '../../../sound/measuring/roll-call-plan.ts';
import type { Latency } from '../../../sound/measuring/round-trip.ts';
import { median, quantile } from '../../../statistics.ts';
import { type DeviceCalibration, hasSteadyGain } from './device-calibration.ts';
import type { Hearings } from './hearings.ts';
import type { InputClock } from './input-clocks.ts';
import { latencyByClock } from './latency.ts';
import { FAINTEST, isMeasured, type Loudness, SENSITIVITY_SHARE, spreadingDb } from './loudness.ts';
import { flightMsOver } from './ranges.ts';
import type { SeatingMap } from './seat-fit.ts';

/** A newcomer is judged by so many of its nearest, of which so many must have heard it. */
const JUDGES = 16;
const LEAST_HEARERS = 3;

/** Near listeners time one call this much apart, from its flight and the errors of their clocks. */
const SAME_CALL_MS = 25;

/**
 * A click or a clap makes a call seem louder, so the middle level counts. But a microphone with gain
 * control may have been turned down by its own beep, so of such levels the better ones count.
 */
function typicalLevelDb(levelsDb: number[], gainIsSteady: boolean): number {
  if (levelsDb.length === 0) return -Infinity;
  return gainIsSteady ? median(levelsDb) : quantile(levelsDb, SENSITIVITY_SHARE);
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

  /**
   * A stall or a false pulse can mislead the fit to the few anchors. So it gives way if the listeners
   * around the newcomer's seat agree on another time for its call.
   */
  latencyOf(
    newcomer: number,
    map: SeatingMap,
    listeners: readonly number[],
    bySeat?: Latency,
  ): Latency {
    const fitted = this.#latencyByAnchors(newcomer, bySeat);
    const outputMs = this.#outputMsByListeners(newcomer, map, listeners);
    if (outputMs === undefined) return fitted;
    if (Math.abs(outputMs - fitted.outputMs) <= SAME_CALL_MS) return fitted;
    const call = this.#hearings.callsOf[newcomer]![0]!;
    return { outputMs, inputMs: this.#hearings.roundTripMs(call) - outputMs };
  }

  /** `listeners` are the measured devices that have reported, whether they called or not. */
  loudnessOf(newcomer: number, map: SeatingMap, listeners: readonly number[]): Loudness {
    const loudnessDb = Math.max(FAINTEST.loudnessDb, this.#speakerDb(newcomer, map, listeners));
    const before = this.#known[newcomer]!;
    // Cloth takes as much off what a phone hears as off what it plays.
    const likelyDb = this.#mayBeTurnedDown(newcomer)
      ? before.sensitivityDb + loudnessDb - before.loudnessDb
      : FAINTEST.sensitivityDb;
    const sensitivityDb = Math.max(likelyDb, this.#microphoneDb(newcomer, map));
    return { loudnessDb: tenths(loudnessDb), sensitivityDb: tenths(sensitivityDb) };
  }

  /** The echo of the run's beeps lifts everybody's floor for as long as the run lasts. */
  floorDbOf(newcomer: number): number {
    const nowDb = (device: number) => this.#hearings.reports[device]?.floorDb ?? 0;
    const liftDb = this.#typical((anchor, { floorDb }) => nowDb(anchor) - floorDb);
    const beforeDb = this.#mayBeTurnedDown(newcomer) ? this.#known[newcomer]!.floorDb : -Infinity;
    return tenths(Math.max(beforeDb, nowDb(newcomer) - Math.max(0, liftDb ?? 0)));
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

  /** It is the input that moves during a run, so the anchors are compared by their output. */
  #latencyByAnchors(newcomer: number, bySeat?: Latency): Latency {
    const byClock = (device: number) =>
      latencyByClock(device, this.#hearings, this.#clocks[device]!);
    const shiftMs = this.#typical((anchor, { outputMs }) =>
      this.#clocks[anchor]!.isKnown ? outputMs - byClock(anchor).outputMs : undefined,
    );
    const { outputMs, inputMs } = bySeat ?? byClock(newcomer);
    return { outputMs: outputMs + (shiftMs ?? 0), inputMs: inputMs - (shiftMs ?? 0) };
  }

  #outputMsByListeners(newcomer: number, map: SeatingMap, listeners: readonly number[]) {
    const seat = map[newcomer];
    if (!seat || listeners.length <= SMALL_ROOM.nodes) return undefined;
    const hearers = this.#agreeingOnTime(newcomer, this.#nearestOf(listeners, newcomer, map));
    if (hearers.length < LEAST_HEARERS) return undefined;
    const playedMs = hearers.map(
      (to) => this.#inTheAirMs(newcomer, to) - flightMsOver(distanceBetween(seat, map[to]!)),
    );
    return this.#hearings.leadMsOf(newcomer) + median(playedMs);
  }

  #speakerDb(newcomer: number, map: SeatingMap, listeners: readonly number[]): number {
    const levelAt = (to: number) => this.#hearings.levelDb(newcomer, to);
    const near = this.#nearestOf(map[newcomer] ? listeners : this.#anchors, newcomer, map);
    // A small room has too few listeners to confirm each other.
    const isSmall = listeners.length <= SMALL_ROOM.nodes;
    const hearers = isSmall
      ? this.#claimingToHear(newcomer, near)
      : this.#agreeingOnTime(newcomer, near);
    if (!isSmall && hearers.length < LEAST_HEARERS) return -Infinity;

    const steady = hearers.filter((to) => hasSteadyGain(this.#known[to]!));
    const areSteady = steady.length >= LEAST_HEARERS;
    const levelsDb = (areSteady ? steady : hearers).map(
      (to) => levelAt(to)! + spreadingDb(map, newcomer, to) - this.#known[to]!.sensitivityDb,
    );
    return typicalLevelDb(levelsDb, areSteady);
  }

  #claimingToHear(newcomer: number, listeners: number[]): number[] {
    return listeners.filter((to) => this.#hearings.levelDb(newcomer, to) !== null);
  }

  /** The most listeners that have heard a newcomer at one time. The others have taken noise for its call. */
  #agreeingOnTime(newcomer: number, listeners: number[]): number[] {
    const claiming = this.#claimingToHear(newcomer, listeners);
    const groups = claiming.map((first) =>
      claiming.filter((other) => {
        const laterMs = this.#inTheAirMs(newcomer, other) - this.#inTheAirMs(newcomer, first);
        return laterMs >= 0 && laterMs <= SAME_CALL_MS;
      }),
    );
    return groups.sort((a, b) => b.length - a.length)[0] ?? [];
  }

  /** How long after its time a newcomer's call reached a listener that has heard it. */
  #inTheAirMs(newcomer: number, listener: number): number {
    const call = this.#hearings.callsOf[newcomer]![0]!;
    return this.#hearings.arrival(call, listener)!.delayMs - this.#known[listener]!.inputMs;
  }

  #microphoneDb(newcomer: number, map: SeatingMap): number {
    const levelsDb = this.#nearestOf(this.#anchors, newcomer, map).flatMap((from) => {
      const levelDb = this.#hearings.levelDb(from, newcomer);
      if (levelDb === null) return [];
      return levelDb + spreadingDb(map, from, newcomer) - this.#known[from]!.loudnessDb;
    });
    return typicalLevelDb(levelsDb, this.#hasSteadyGain(newcomer));
  }

  #hasSteadyGain(device: number): boolean {
    const { gainDropDb = this.#known[device]!.gainDropDb } = this.#hearings.reports[device] ?? {};
    return hasSteadyGain({ gainDropDb });
  }

  /** Its own beeps may be keeping its microphone's gain down, so its earlier values are the better ones. */
  #mayBeTurnedDown(device: number): boolean {
    return isMeasured(this.#known[device]!) && !this.#hasSteadyGain(device);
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
