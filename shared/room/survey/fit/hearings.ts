import { clamp } from '../../../numbers.ts';
import { MAX_ROUND_TRIP_MS } from '../../../sound/measuring/bounds.ts';
import type { RollCallPlan } from '../../../sound/measuring/roll-call-plan.ts';
import type { RollCallReport } from '../../../sound/measuring/roll-call-report.ts';
import type { PassedSelfTest } from '../../../sound/measuring/self-test.ts';

export type SelfTestFacts = Pick<
  PassedSelfTest,
  'roundTripMs' | 'schedulingMs' | 'maxVolume' | 'responseDb'
> & {
  /** The device carries several nodes. */
  shared?: boolean;
};
export type Calls = Pick<RollCallPlan, 'callers' | 'timesMs' | 'volume'>;

/** A roll call or a short call as the devices reported it. It holds times and levels, and no audio. */
export interface RawCall {
  plan: Calls;
  selfTests: readonly SelfTestFacts[];
  reports: readonly (RollCallReport | undefined)[];
}

/** The reports of one roll call, read by call and by listener. */
export class Hearings {
  readonly plan: Calls;
  readonly selfTests: readonly SelfTestFacts[];
  readonly reports: readonly (RollCallReport | undefined)[];
  /** By device. */
  readonly callsOf: number[][];
  /** It has reported, and somebody has heard it if it called. A dropout can hide a call from the caller itself. */
  readonly works: boolean[];

  constructor({ plan, selfTests, reports }: RawCall) {
    this.plan = plan;
    this.selfTests = selfTests;
    this.reports = reports;
    this.callsOf = selfTests.map(() => []);
    for (const [call, caller] of plan.callers.entries()) this.callsOf[caller]!.push(call);
    const wasHeard = (call: number) => reports.some((report) => report?.arrivals[call]);
    this.works = this.callsOf.map(
      (calls, device) => !!reports[device] && (calls.length === 0 || calls.some(wasHeard)),
    );
  }

  get devices(): number[] {
    return [...this.selfTests.keys()];
  }

  hasCalled(device: number): boolean {
    return this.works[device]! && this.callsOf[device]!.length > 0;
  }

  /** Undefined if the listener did not hear that call, or either of the two does not work. */
  arrival(call: number, listener: number) {
    const bothWork = this.works[this.plan.callers[call]!] && this.works[listener];
    return (bothWork && this.reports[listener]!.arrivals[call]) || undefined;
  }

  /** From the moment at which the caller played this call to its own input. By its self-test, if it missed the call. */
  roundTripMs(call: number): number {
    const caller = this.plan.callers[call]!;
    const own = this.arrival(call, caller);
    const roundTripMs = own
      ? own.delayMs + this.leadMsOf(caller)
      : this.selfTests[caller]!.roundTripMs;
    return clamp(roundTripMs, 0, MAX_ROUND_TRIP_MS);
  }

  /**
   * How much later a listener heard a call than the caller did, each by its own count of samples.
   * That is the flight, plus the difference of their two clocks.
   */
  laterMs(call: number, listener: number): number | undefined {
    const arrival = this.arrival(call, listener);
    const ownDelayMs = this.roundTripMs(call) - this.leadMsOf(this.plan.callers[call]!);
    return arrival && arrival.delayMs - ownDelayMs;
  }

  /** The path gain of a caller's loudest call. Null if none was heard. */
  levelDb(caller: number, listener: number): number | null {
    let loudestDb: number | null = null;
    for (const call of this.callsOf[caller]!) {
      const gainDb = this.arrival(call, listener)?.gainDb;
      if (gainDb !== undefined) loudestDb = Math.max(loudestDb ?? gainDb, gainDb);
    }
    return loudestDb;
  }

  haveExchanged(a: number, b: number): boolean {
    return this.levelDb(a, b) !== null && this.levelDb(b, a) !== null;
  }

  /** How long before their times a device played its calls. */
  leadMsOf(device: number): number {
    return this.reports[device]?.leadMs ?? 0;
  }
}
