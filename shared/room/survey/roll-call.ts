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
import { ownPathDbOf, type PassedSelfTest } from '../../sound/measuring/self-test.ts';
import type { RoomNode } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';

const NOTICE_MS = 900;
/** After the last call: time for a slow phone to work out its answer. */
const ANSWER_WITHIN_MS = 5000;
/** When no more than this share of the answers is missing, the hall waits only so long for them. */
const STRAGGLERS = { share: 0.1, waitMs: 500 };
/** Once so many have reported on the calls so far, the map is drawn without waiting for the rest. */
const INTERIM_SHARE = 0.9;

/** Stands in for a node that has lost its audio since the first part of a short call. It is not invited. */
const NOT_TESTED: PassedSelfTest = {
  ok: true,
  roundTripMs: 0,
  schedulingMs: 0,
  levelDb: 0,
  noiseDb: 0,
};

export type Reports = (RollCallReport | undefined)[];

/** A node as it was when it was called. */
export interface Caller {
  node: RoomNode;
  epoch?: string;
  selfTest: PassedSelfTest;
}

interface Options {
  planFor?(request: RollCallRequest): RollCallPlan;
  /** For each node, if it is known. */
  latencies?: readonly (Latency | undefined)[];
  /** Gets the reports of the calls so far. */
  onProgress?(reports: Reports): void;
}

/** One roll call: has the nodes call in turn, and gathers their answers, however late they come. */
export class RollCall {
  readonly callers: readonly Caller[];
  readonly sound: Sound;
  readonly #lobby: Lobby;
  readonly plan: RollCallPlan;
  /** Unlike a count, this cannot match an answer that a node kept from an earlier server. */
  readonly #id: number;
  /** A node that did not get to call answers with no report. */
  readonly #answers = new Map<RoomNode, RollCallReport | undefined>();
  readonly #interim = new Map<RoomNode, RollCallReport>();
  readonly #latencies: readonly (Latency | undefined)[];
  readonly #onProgress: (reports: Reports) => void;
  #shownPart = 0;
  #calledOff = false;

  constructor(lobby: Lobby, nodes: readonly RoomNode[], options: Options) {
    const { planFor = planRollCall, latencies = [], onProgress = () => {} } = options;
    const startMs = later(lobby.clock.nowMs(), NOTICE_MS);
    this.callers = nodes.map((node) => {
      const { epoch, selfTest } = node;
      return selfTest ? { node, epoch, selfTest } : { node, selfTest: NOT_TESTED };
    });
    this.sound = lobby.sound;
    this.#lobby = lobby;
    const roundTripsMs = this.callers.map(({ selfTest }) => selfTest.roundTripMs);
    const ownPathsDb = this.callers.map(({ selfTest }) => ownPathDbOf(selfTest));
    this.plan = planFor({ ...this.sound, roundTripsMs, ownPathsDb, startMs });
    this.#id = Math.round(startMs);
    this.#latencies = latencies;
    this.#onProgress = onProgress;
    for (const node of nodes) this.invite(node);
  }

  get reports(): Reports {
    return this.callers.map(({ node }) => this.#answers.get(node));
  }

  /** Those who may yet answer. A node that is only out of touch has called like the others. */
  get awaited(): RoomNode[] {
    return this.callers.filter((caller) => this.#isAwaited(caller)).map(({ node }) => node);
  }

  /** Sends a node its task. Call it again if the node reconnects, since the first may be lost. */
  invite(node: RoomNode): void {
    const index = this.callers.findIndex((caller) => caller.node === node);
    if (index < 0 || !this.#isAwaited(this.callers[index]!)) return;
    const latency = this.#latencies[index];
    node.link?.send('rollCall', { id: this.#id, plan: this.plan, index, latency });
  }

  /** True if this is the node's final answer, and is new. */
  take(node: RoomNode, { id, report, part }: NodeMessage<'rollCall'>): boolean {
    if (id !== this.#id || this.#answers.has(node)) return false;
    if (!this.callers.some((caller) => caller.node === node)) return false;
    if (part === undefined) this.#answers.set(node, report);
    else if (report) this.#takeInterim(node, report, part);
    return part === undefined;
  }

  callOff(): void {
    const { awaited } = this;
    this.#calledOff = true;
    for (const node of awaited) node.link?.send('rollCallOff', this.#id);
  }

  /** Resolves once no more answers are worth keeping the hall waiting for. */
  async answered(): Promise<void> {
    await waitUntil(this.#lobby.clock, () => !this.#isWorthWaiting());
  }

  #isAwaited({ node, epoch }: Caller): boolean {
    if (this.#calledOff) return false;
    return !this.#answers.has(node) && node.epoch === epoch && this.#lobby.isReadyForSound(node);
  }

  #isWorthWaiting(): boolean {
    const { awaited } = this;
    if (awaited.length === 0) return false;
    const overdueMs = this.#lobby.clock.nowMs() - this.plan.endMs;
    const missingShare = awaited.length / this.callers.length;
    if (overdueMs < 0) return true;
    // With most answers missing, it is the network that is out.
    if (missingShare > 1 / 2) return overdueMs < BACK_WITHIN_MS;
    if (awaited.every((node) => node.outOfTouch)) return false;
    // A short call keeps nobody waiting, and cannot use an answer that comes later.
    const isPatient = missingShare > STRAGGLERS.share || this.plan.only !== undefined;
    return overdueMs < (isPatient ? ANSWER_WITHIN_MS : STRAGGLERS.waitMs);
  }

  #takeInterim(node: RoomNode, report: RollCallReport, part: number): void {
    if (part <= this.#shownPart) return;
    this.#interim.set(node, report);
    if (this.#interim.size < INTERIM_SHARE * this.callers.length) return;
    this.#onProgress(this.callers.map((caller) => this.#interim.get(caller.node)));
    this.#shownPart = part;
    this.#interim.clear();
  }
}
