import { type AudioTimeS, later, leadMs } from '../../clock/time.ts';
import { lastOf } from '../../lists.ts';
import { hundredths, tenths } from '../../numbers.ts';
import { median } from '../../statistics.ts';
import { beepPeak } from '../beep/beep.ts';
import { levelOf, SILENCE_DB } from '../beep/decibels.ts';
import type { AudioDevice } from '../beep/device.ts';
import {
  type Arrival,
  type ChirpFilter,
  chirpFilterFor,
  MARGINS_MS,
  MOST_RECORDED_MS,
} from '../chirps/arrival.ts';
import { shapeOf } from '../chirps/probes.ts';
import {
  areNewcomersChirps,
  BEACON_SHAPE,
  type RollCallPlan,
  SEARCH_MS,
} from './roll-call-plan.ts';
import { MOST_STALLS, type RollCallReport } from './roll-call-report.ts';

/** Where a node expects sound at its input, from the moment that it is in the air. */
export interface Expectation {
  inputMs: number;
  /** How far either way the sound may be from that, apart from its flight. */
  slackMs: number;
}

/** The noise is measured for this long before the start. */
const QUIET_MS = 1200;

const BETWEEN_FILTERS_S = 0.03;

/** The filter hears more than the detector does: a beep needs about this much more power. */
const BEEP_OVER_BACKGROUND = 110;
/** A call that was lost in the echo of earlier ones typically had this much more than the background. */
const LOST_CALL_OVER_BACKGROUND = 16;
/** A beep further under the loudest neighbour's is lost in what that one spills. */
const DYNAMIC_RANGE_DB = 55;

/**
 * Times the calls of one roll call at one node. It counts samples from a single reading of the
 * clock, since each further reading would add its own error of milliseconds, and so of metres.
 */
export class CallListener {
  readonly #device: AudioDevice;
  readonly #plan: RollCallPlan;
  readonly #index: number;
  readonly #startS: AudioTimeS;
  readonly #filter: ChirpFilter;
  readonly #arrivals: (Arrival | null)[] = [];
  readonly #backgrounds: number[] = [];
  /** From the start. */
  readonly #stallsMs = new Set<number>();
  #noise?: number;

  constructor(device: AudioDevice, plan: RollCallPlan, index: number, startS: AudioTimeS) {
    this.#device = device;
    this.#plan = plan;
    this.#index = index;
    this.#startS = startS;
    this.#filter = chirpFilterFor(plan.profile, device.sampleRate, beepPeak(plan.volume));
  }

  /** How many calls have been listened to. */
  get progress(): number {
    return this.#arrivals.length;
  }

  /** Gets the work that can be done beforehand out of the way, a little at a time. */
  async prepare(): Promise<void> {
    while (!this.#filter.isPrepared) {
      this.#filter.prepareNext();
      await this.#device.until(later(this.#device.nowS(), BETWEEN_FILTERS_S));
    }
  }

  async listenToNoise(expected: Expectation): Promise<void> {
    const { fromMs } = spanOf(0, expected);
    const recording = await this.#record(fromMs - QUIET_MS, fromMs - MARGINS_MS.after);
    this.#noise = recording?.background();
  }

  /** When the first of the beacons reached the input. */
  async listenToBeacons(expected: Expectation): Promise<number | undefined> {
    const span = spanOf(0, expected);
    // Unlike a call, the beacons go by the clock, and so cannot be earlier than their slack.
    const fromMs = expected.inputMs - expected.slackMs;
    const recording = await this.#record(fromMs, span.toMs);
    return recording?.find('firstLoud', BEACON_SHAPE, { ...span, fromMs })?.delayMs;
  }

  /** Listens to as many of the next calls as fit one recording. */
  async listenToCalls(expected: Expectation): Promise<void> {
    const { callers, timesMs } = this.#plan;
    const firstCall = this.progress;
    const all = timesMs.slice(firstCall).map((timeMs) => spanOf(timeMs, expected));
    const { fromMs } = all[0]!;
    const mostMs = MOST_RECORDED_MS - MARGINS_MS.before - MARGINS_MS.after;
    const spans = all.filter(({ toMs }, at) => at === 0 || toMs - fromMs <= mostMs);
    const recording = await this.#record(fromMs, Math.min(lastOf(spans)!.toMs, fromMs + mostMs));

    // The search for a newcomer's chirp is so wide that it holds many false pulses.
    const ofOthers = areNewcomersChirps(this.#plan.only) ? 'firstNearLoud' : 'first';
    for (const [at, span] of spans.entries()) {
      const call = firstCall + at;
      const which = callers[call] === this.#index ? 'strongest' : ofOthers;
      const arrival = recording?.find(which, shapeOf(call), span);
      const delayMs = arrival && hundredths(arrival.delayMs - timesMs[call]!);
      this.#arrivals.push(arrival ? { delayMs: delayMs!, gainDb: arrival.gainDb } : null);
    }
    if (recording) this.#backgrounds.push(recording.background());
  }

  /** Of the calls so far. */
  report({ inputMs }: Expectation): RollCallReport {
    const { beacons, callers, timesMs } = this.#plan;
    const heardMs = timesMs.map(
      (timeMs, call) => timeMs + (this.#arrivals[call]?.delayMs ?? inputMs),
    );
    const stalls = [...this.#stallsMs].map((stallMs) =>
      heardMs.findIndex((atMs) => atMs > stallMs),
    );
    const earlierStallsMs = [...this.#stallsMs].filter((stallMs) => stallMs < heardMs[0]!);
    const others = this.#arrivals.filter((_, call) => callers[call] !== this.#index);
    const loudestDb = Math.max(
      ...others.map((arrival) => arrival?.gainDb ?? SILENCE_DB),
      SILENCE_DB,
    );
    const background = median(this.#backgrounds) || 0;
    const noiseDb = levelOf(BEEP_OVER_BACKGROUND * Math.min(this.#noise ?? Infinity, background));
    return {
      arrivals: [...this.#arrivals],
      stalls: [...new Set(stalls)].filter((call) => call > 0).slice(0, MOST_STALLS),
      clockLeadMs: hundredths(leadMs(this.#startS, this.#plan.startMs)),
      earlierStallMs: lastOf(earlierStallsMs),
      floorDb: tenths(Math.max(noiseDb, loudestDb - DYNAMIC_RANGE_DB)),
      echoDb: beacons.length > 0 ? levelOf(LOST_CALL_OVER_BACKGROUND * background) : undefined,
    };
  }

  /** Records all that is needed of chirps that begin between two times, which count from the start. */
  async #record(fromMs: number, toMs: number) {
    const device = this.#device;
    const originMs = fromMs - MARGINS_MS.before;
    const lengthMs = toMs + MARGINS_MS.after - originMs;
    const samples = await device.record(later(this.#startS, originMs / 1000), lengthMs / 1000);
    if (device.stalledAtS !== undefined) {
      this.#stallsMs.add(1000 * (device.stalledAtS - this.#startS));
    }
    if (!samples) return undefined;

    const pulses = this.#filter.pulsesIn(samples);
    return {
      background: () =>
        pulses.background({ shape: 0, fromMs: MARGINS_MS.before, toMs: toMs - originMs }),
      find(
        which: 'first' | 'firstLoud' | 'firstNearLoud' | 'strongest',
        shape: number,
        span: ReturnType<typeof spanOf>,
      ) {
        const search = { shape, fromMs: span.fromMs - originMs, toMs: span.toMs - originMs };
        const arrival = pulses[which](search);
        return arrival && { ...arrival, delayMs: arrival.delayMs + originMs };
      },
    };
  }
}

function spanOf(timeMs: number, { inputMs, slackMs }: Expectation) {
  return {
    fromMs: timeMs + inputMs - slackMs - SEARCH_MS.early,
    toMs: timeMs + inputMs + slackMs + SEARCH_MS.late,
  };
}
