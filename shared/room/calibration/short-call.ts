import type { Calibration } from '../../calibration/fitting/calibrate.ts';
import { Hearings } from '../../calibration/fitting/hearings.ts';
import { calibrateNewcomers } from '../../calibration/fitting/newcomers.ts';
import {
  planShortCall,
  type ShortCallRequest,
} from '../../calibration/measuring/roll-call-plan.ts';
import { ANCHORS, anchorsFor } from '../../calibration/tuning/anchors.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { RollCall } from './roll-call.ts';

export interface ShortCallOrder extends Pick<ShortCallRequest, 'nextQuietMs'> {
  /** Those who are to be measured. */
  newcomers: readonly RoomNode[];
  /** Those of them that play meanwhile, and so cannot check themselves. */
  playing: readonly RoomNode[];
  /** Those of them that get what is found, even if they have exchanged no call with anybody. */
  onLastTry: readonly RoomNode[];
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

  async measure() {
    const newcomers = [...this.#order.newcomers.keys()];
    const anchors = await this.#chooseAnchors(newcomers);
    // Clocks drift, so the newcomers call in the middle.
    const half = Math.ceil(anchors.length / 2);
    const callers = [...anchors.slice(0, half), ...newcomers, ...anchors.slice(half)];
    const checking = newcomers.filter((at) => !this.#order.playing.includes(this.#nodes[at]!));
    const rollCall = await this.#call(callers, { measured: newcomers, checking });
    const fit = calibrateNewcomers(hearingsOf(rollCall), newcomers, this.#known);
    const found = await this.#lobby.clock.compute(fit);

    const taken = this.#order.newcomers.filter((node, at) => {
      const hasAnswer = found.exchanged.includes(at) || this.#order.onLastTry.includes(node);
      return hasAnswer && !found.devices[at]!.fault && this.#lobby.has(node);
    });
    for (const at of newcomers.filter((one) => !checking.includes(one))) {
      const { duplex, gainDropDb } = this.#known.devices[at]!;
      Object.assign(found.devices[at]!, { duplex, gainDropDb });
    }
    return { rollCall, calibration: found, taken: new Set(taken) };
  }

  async #chooseAnchors(newcomers: number[]): Promise<number[]> {
    const others = [...this.#nodes.keys()].slice(newcomers.length);
    if (others.length <= ANCHORS.count) return others;

    const hearings = hearingsOf(await this.#call(newcomers, { measured: [], checking: [] }));
    const { devices, positions } = this.#known;
    const sure = others.filter((other) => positions[other] && !devices[other]!.doubtfulSeat);
    const eligible = sure.length >= ANCHORS.count ? sure : others;
    const chosen = newcomers.flatMap((newcomer) =>
      anchorsFor(newcomer, hearings, this.#known, eligible),
    );
    return [...new Set(chosen)];
  }

  async #call(callers: number[], only: ShortCallRequest['only']): Promise<RollCall> {
    const { nextQuietMs } = this.#order;
    const rollCall = new RollCall(this.#lobby, this.#nodes, {
      planFor: (request) => planShortCall({ ...request, callers, only, nextQuietMs }),
    });
    this.#latest = rollCall;
    await rollCall.answered();
    return rollCall;
  }
}

function hearingsOf({ plan, callers, reports }: RollCall): Hearings {
  return new Hearings(
    plan,
    callers.map(({ selfTest }) => selfTest),
    reports,
  );
}
