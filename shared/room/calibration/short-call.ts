import type { Calibration } from '../../calibration/fitting/calibrate.ts';
import { Hearings } from '../../calibration/fitting/hearings.ts';
import { calibrateNewcomers } from '../../calibration/fitting/newcomers.ts';
import {
  planShortCall,
  type ShortCallRequest,
} from '../../calibration/measuring/roll-call-plan.ts';
import type { Latency } from '../../calibration/measuring/round-trip.ts';
import { ANCHOR_COUNT, readFirstChirp } from '../../calibration/tuning/anchors.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { RollCall } from './roll-call.ts';

export interface ShortCallOrder extends Pick<ShortCallRequest, 'nextQuietMs' | 'nextEndOfBeepsMs'> {
  /** Those who are new on the map: latecomers, and players that may have moved. One for each page. */
  newcomers: readonly RoomNode[];
  /** Those of them that are also to check whether they hear while they beep, which is loud. */
  checking: readonly RoomNode[];
  /** Those of them that have failed before. If nobody hears one now, that is what is found of it. */
  onLastTry: readonly RoomNode[];
}

interface Preparation {
  anchors: number[];
  /** The newcomers whose anchors could be looked for. */
  reported: number[];
  /** For each node. A small room has none, and long turns instead. */
  latencies: Latency[];
}

/**
 * Measures a few nodes in the quiet between a run's beeps. Each chirps once, which shows who sits near
 * it. It then exchanges a call with those few, its anchors, while all the others listen.
 */
export class ShortCall {
  readonly #lobby: Lobby;
  readonly #order: ShortCallOrder;
  /** The newcomers come first. */
  readonly #nodes: readonly RoomNode[];
  readonly #known: Calibration;
  #latest?: RollCall;
  #calledOff = false;

  /** `known` has a device for each of the newcomers, and then for each of the `others`. */
  constructor(
    lobby: Lobby,
    order: ShortCallOrder,
    others: readonly RoomNode[],
    known: Calibration,
  ) {
    this.#lobby = lobby;
    this.#order = order;
    this.#nodes = [...order.newcomers, ...others];
    this.#known = known;
  }

  take(node: RoomNode, answer: NodeMessage<'rollCall'>): void {
    this.#latest?.take(node, answer);
  }

  invite(node: RoomNode): void {
    this.#latest?.invite(node);
  }

  callOff(): void {
    this.#calledOff = true;
    this.#latest?.callOff();
  }

  /** Undefined if it was called off. `taken` are the newcomers of which it has found something. */
  async measure() {
    const { newcomers, onLastTry } = this.#order;
    const indices = [...newcomers.keys()];
    const { anchors, reported, latencies } = await this.#chooseAnchors(indices);
    if (this.#calledOff) return undefined;

    // The echo of a loud call would hide a faint one that follows it.
    const loudnessDb = (anchor: number) => this.#known.devices[anchor]!.loudnessDb;
    const faintestFirst = [...anchors].sort((a, b) => loudnessDb(a) - loudnessDb(b));
    const callers = spreadAmong(faintestFirst, indices);
    const checking = indices.filter((at) => this.#order.checking.includes(newcomers[at]!));
    const rollCall = await this.#call(callers, { measured: indices, checking }, latencies);
    const hearings = hearingsOf(rollCall);
    const found = await this.#lobby.clock.compute(
      calibrateNewcomers(hearings, indices, this.#known),
    );
    if (this.#calledOff) return undefined;

    for (const at of indices.filter((one) => !checking.includes(one))) {
      // One that was never checked is not said to have a fault. The next roll call checks it.
      const { duplex, gainDropDb, fault } = this.#known.devices[at]!;
      Object.assign(found.devices[at]!, { duplex: duplex || fault !== undefined, gainDropDb });
    }
    // Silence says something of a newcomer only if those who should have heard it were listening.
    const witnesses = anchors.length > 0 ? anchors : this.#others;
    const wereListening =
      2 * witnesses.filter((at) => hearings.works[at]).length > witnesses.length;
    const taken = newcomers.filter((node, at) => {
      const isUnheard = onLastTry.includes(node) && wereListening && reported.includes(at);
      const isFound = found.exchanged.includes(at) || isUnheard;
      return isFound && !found.devices[at]!.fault && this.#lobby.has(node);
    });
    return { rollCall, calibration: found, taken: new Set(taken) };
  }

  get #others(): number[] {
    return [...this.#nodes.keys()].slice(this.#order.newcomers.length);
  }

  async #chooseAnchors(newcomers: number[]): Promise<Preparation> {
    const others = this.#others;
    if (others.length <= ANCHOR_COUNT)
      return { anchors: others, reported: newcomers, latencies: [] };

    const { devices, positions } = this.#known;
    const ofOthers = others.map((other) => {
      const { outputMs, inputMs } = devices[other]!;
      return { outputMs, inputMs };
    });
    const unknown = newcomers.map(() => undefined);
    const hearings = hearingsOf(
      await this.#call(newcomers, { measured: [], checking: [] }, [...unknown, ...ofOthers]),
    );
    const sure = others.filter((other) => positions[other] && !devices[other]!.doubtfulSeat);
    const eligible = sure.length >= ANCHOR_COUNT ? sure : others;
    const chirps = newcomers.map((at) => readFirstChirp(at, hearings, this.#known, eligible));
    return {
      anchors: [...new Set(chirps.flatMap(({ anchors }) => anchors))],
      reported: newcomers.filter((at) => hearings.works[at]),
      latencies: [...chirps.map(({ latency }) => latency), ...ofOthers],
    };
  }

  async #call(
    callers: number[],
    only: ShortCallRequest['only'],
    latencies: readonly (Latency | undefined)[],
  ): Promise<RollCall> {
    const { nextQuietMs, nextEndOfBeepsMs } = this.#order;
    const latenciesKnown = this.#nodes.every((_, at) => latencies[at]);
    const rollCall = new RollCall(this.#lobby, this.#nodes, {
      planFor: (request) =>
        planShortCall({ ...request, callers, only, nextQuietMs, nextEndOfBeepsMs, latenciesKnown }),
      latencies,
    });
    this.#latest = rollCall;
    await rollCall.answered();
    return rollCall;
  }
}

/** Clocks drift, so a lone newcomer calls in the middle. */
function spreadAmong(anchors: number[], newcomers: number[]): number[] {
  const boundary = (part: number) => Math.floor((part * anchors.length) / (newcomers.length + 1));
  const anchorsOf = (part: number) => anchors.slice(boundary(part), boundary(part + 1));
  return [...anchorsOf(0), ...newcomers.flatMap((one, at) => [one, ...anchorsOf(at + 1)])];
}

function hearingsOf({ plan, callers, reports }: RollCall): Hearings {
  return new Hearings(
    plan,
    callers.map(({ selfTest }) => selfTest),
    reports,
  );
}
