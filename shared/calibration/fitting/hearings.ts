import { levelOf } from '../../acoustics/decibels.ts';
import { clamp, tenths } from '../../numbers.ts';
import { MAX_ROUND_TRIP_MS } from '../measuring/bounds.ts';
import type { RollCallPlan } from '../measuring/roll-call-plan.ts';
import type { RollCallReport } from '../measuring/roll-call-report.ts';
import type { PassedSelfTest } from '../measuring/self-test.ts';

export type SelfTestFacts = Pick<PassedSelfTest, 'roundTripMs' | 'schedulingMs' | 'maxVolume'>;
export type Calls = Pick<RollCallPlan, 'callers' | 'timesMs' | 'volume'>;

/** The reports of one roll call, read by call and by listener. */
export class Hearings {
  readonly plan: Calls;
  readonly selfTests: readonly SelfTestFacts[];
  readonly reports: readonly (RollCallReport | undefined)[];
  /** By device. */
  readonly callsOf: number[][];
  /** It has reported, and somebody has heard it. A dropout can hide a call from the caller itself. */
  readonly works: boolean[];

  constructor(
    plan: Calls,
    selfTests: readonly SelfTestFacts[],
    reports: readonly (RollCallReport | undefined)[],
  ) {
    this.plan = plan;
    this.selfTests = selfTests;
    this.reports = reports;
    this.callsOf = selfTests.map(() => []);
    for (const [call, caller] of plan.callers.entries()) this.callsOf[caller]!.push(call);
    const wasHeard = (call: number) => reports.some((report) => report?.arrivals[call]);
    this.works = this.callsOf.map((calls, device) => !!reports[device] && calls.some(wasHeard));
  }

  get devices(): number[] {
    return [...this.selfTests.keys()];
  }

  /** Undefined if the listener did not hear that call, or either of the two does not work. */
  arrival(call: number, listener: number) {
    const bothWork = this.works[this.plan.callers[call]!] && this.works[listener];
    return (bothWork && this.reports[listener]!.arrivals[call]) || undefined;
  }

  /** Whether the caller timed its own call. If not, only its self-test says when that sounded. */
  isTimed(call: number): boolean {
    return this.arrival(call, this.plan.callers[call]!) !== undefined;
  }

  /** From the moment at which the caller played this call to its own input. */
  roundTripMs(call: number): number {
    const caller = this.plan.callers[call]!;
    const own = this.arrival(call, caller);
    const roundTripMs = own
      ? own.delayMs + this.#leadMsOf(caller)
      : this.selfTests[caller]!.roundTripMs;
    return clamp(roundTripMs, 0, MAX_ROUND_TRIP_MS);
  }

  /**
   * How much later a listener heard a call than the caller did, each by its own count of samples.
   * That is the flight, plus the difference of their two clocks.
   */
  laterMs(call: number, listener: number): number | undefined {
    const arrival = this.arrival(call, listener);
    const ownDelayMs = this.roundTripMs(call) - this.#leadMsOf(this.plan.callers[call]!);
    return arrival && arrival.delayMs - ownDelayMs;
  }

  /** The path gain, for a beep at the room's volume. Null if no call was heard. */
  levelDb(caller: number, listener: number): number | null {
    const gainsDb = this.callsOf[caller]!.flatMap(
      (call) => this.arrival(call, listener)?.gainDb ?? [],
    );
    if (gainsDb.length === 0) return null;
    const { maxVolume = 1 } = this.selfTests[caller]!;
    // Calls are played at full volume, even by a device that must beep more softly.
    const softerDb = levelOf(Math.min(1, maxVolume / this.plan.volume) ** 2);
    return tenths(Math.max(...gainsDb) + softerDb);
  }

  #leadMsOf(device: number): number {
    return this.reports[device]?.leadMs ?? 0;
  }
}
