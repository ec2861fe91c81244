import { waitUntil } from '../../clock/clock.ts';
import { later } from '../../clock/time.ts';
import { BACK_WITHIN_MS } from '../../limits.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { Sound } from '../../sound/beep/profile.ts';
import {
  planRollCall,
  type RollCallPlan,
  type RollCallRequest,
} from '../../sound/measuring/roll-call-plan.ts';
import type { RollCallReport } from '../../sound/measuring/roll-call-report.ts';
import type { Latency } from '../../sound/measuring/round-trip.ts';
import type { PassedSelfTest } from '../../sound/measuring/self-test.ts';
import type { Device } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';

const NOTICE_MS = 900;
/** After the last call: time for a slow phone to work out its answer. */
const ANSWER_WITHIN_MS = 5000;
/** When no more than this share of the answers is missing, the hall waits only so long for them. */
const STRAGGLERS = { share: 0.1, waitMs: 500 };
/** Once so many have reported on the calls so far, the map is drawn without waiting for the rest. */
const INTERIM_SHARE = 0.9;

/** Stands in for a device that has lost its audio since the first part of a short call. It is not invited. */
const NOT_TESTED: PassedSelfTest = {
  ok: true,
  roundTripMs: 0,
  schedulingMs: 0,
  levelDb: 0,
  noiseDb: 0,
};

export type Reports = (RollCallReport | undefined)[];

/** A device as it was when it was called. */
export interface Caller {
  device: Device;
  epoch?: string;
  selfTest: PassedSelfTest;
}

interface Options {
  planFor?(request: RollCallRequest): RollCallPlan;
  /** For each device, if it is known. */
  latencies?: readonly (Latency | undefined)[];
  /** Gets the reports of the calls so far. */
  onProgress?(reports: Reports): void;
}

/** One roll call: has the devices call in turn, and gathers their answers, however late they come. */
export class RollCall {
  readonly callers: readonly Caller[];
  readonly sound: Sound;
  readonly #lobby: Lobby;
  readonly plan: RollCallPlan;
  /** Unlike a count, this cannot match an answer that a device kept from an earlier server. */
  readonly #id: number;
  /** A device that did not get to call answers with no report. */
  readonly #answers = new Map<Device, RollCallReport | undefined>();
  readonly #interim = new Map<Device, RollCallReport>();
  readonly #latencies: readonly (Latency | undefined)[];
  readonly #onProgress: (reports: Reports) => void;
  #shownPart = 0;
  #calledOff = false;

  constructor(lobby: Lobby, devices: readonly Device[], options: Options) {
    const { planFor = planRollCall, latencies = [], onProgress = () => {} } = options;
    const startMs = later(lobby.clock.nowMs(), NOTICE_MS);
    this.callers = devices.map((device) => {
      const { epoch, selfTest } = device;
      return selfTest ? { device, epoch, selfTest } : { device, selfTest: NOT_TESTED };
    });
    this.sound = lobby.sound;
    this.#lobby = lobby;
    const roundTripsMs = this.callers.map(({ selfTest }) => selfTest.roundTripMs);
    this.plan = planFor({ ...this.sound, roundTripsMs, startMs });
    this.#id = Math.round(startMs);
    this.#latencies = latencies;
    this.#onProgress = onProgress;
    for (const device of devices) this.invite(device);
  }

  get reports(): Reports {
    return this.callers.map(({ device }) => this.#answers.get(device));
  }

  /** Those who may yet answer. A device that is only out of touch has called like the others. */
  get awaited(): Device[] {
    return this.callers.filter((caller) => this.#isAwaited(caller)).map(({ device }) => device);
  }

  /** Sends a device its task. Call it again if the device reconnects, since the first may be lost. */
  invite(device: Device): void {
    const index = this.callers.findIndex((caller) => caller.device === device);
    if (index < 0 || !this.#isAwaited(this.callers[index]!)) return;
    const latency = this.#latencies[index];
    device.link?.send('rollCall', { id: this.#id, plan: this.plan, index, latency });
  }

  /** True if this is the device's final answer, and is new. */
  take(device: Device, { id, report, part }: NodeMessage<'rollCall'>): boolean {
    if (id !== this.#id || this.#answers.has(device)) return false;
    if (!this.callers.some((caller) => caller.device === device)) return false;
    if (part === undefined) this.#answers.set(device, report);
    else if (report) this.#takeInterim(device, report, part);
    return part === undefined;
  }

  callOff(): void {
    const { awaited } = this;
    this.#calledOff = true;
    for (const device of awaited) device.link?.send('rollCallOff', this.#id);
  }

  /** Resolves once no more answers are worth keeping the hall waiting for. */
  async answered(): Promise<void> {
    await waitUntil(this.#lobby.clock, () => !this.#isWorthWaiting());
  }

  #isAwaited({ device, epoch }: Caller): boolean {
    if (this.#calledOff) return false;
    return (
      !this.#answers.has(device) && device.epoch === epoch && this.#lobby.isReadyForSound(device)
    );
  }

  #isWorthWaiting(): boolean {
    const { awaited } = this;
    if (awaited.length === 0) return false;
    const overdueMs = this.#lobby.clock.nowMs() - this.plan.endMs;
    const missingShare = awaited.length / this.callers.length;
    if (overdueMs < 0) return true;
    // With most answers missing, it is the network that is out.
    if (missingShare > 1 / 2) return overdueMs < BACK_WITHIN_MS;
    if (awaited.every((device) => device.outOfTouch)) return false;
    // A short call keeps nobody waiting, and cannot use an answer that comes later.
    const isPatient = missingShare > STRAGGLERS.share || this.plan.only !== undefined;
    return overdueMs < (isPatient ? ANSWER_WITHIN_MS : STRAGGLERS.waitMs);
  }

  #takeInterim(device: Device, report: RollCallReport, part: number): void {
    if (part <= this.#shownPart) return;
    this.#interim.set(device, report);
    if (this.#interim.size < INTERIM_SHARE * this.callers.length) return;
    this.#onProgress(this.callers.map((caller) => this.#interim.get(caller.device)));
    this.#shownPart = part;
    this.#interim.clear();
  }
}
