import type { NodeMessage } from '../../protocol/node-events.ts';
import { planShortCall, type ShortCallRequest } from '../../sound/measuring/roll-call-plan.ts';
import type { Latency } from '../../sound/measuring/round-trip.ts';
import type { Device } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';
import type { Calculate } from './calculate.ts';
import type { Calibration } from './fit/calibrate.ts';
import { joinChirpsAndAnswers, type Part } from './fit/chirps-and-answers.ts';
import { Hearings } from './fit/hearings.ts';
import { ANCHOR_COUNT, readChirp } from './links/anchors.ts';
import { RollCall } from './roll-call.ts';

export interface ShortCallOrder extends Pick<ShortCallRequest, 'nextQuietMs' | 'nextEndOfBeepsMs'> {
  /** Those who are new on the map: latecomers, and players that may have moved. */
  newcomers: readonly Device[];
  /** Those of them that are also to check whether they hear while they beep, which is loud. */
  checking: readonly Device[];
  /** Those of them that have failed before. If nobody hears one now, that is what is found of it. */
  onLastTry: readonly Device[];
}

/** What the calls have brought in. Devices are the newcomers, and then the others. */
interface Heard {
  /** The one to which every device has listened. */
  rollCall: RollCall;
  hearings: Hearings;
  anchors: number[];
  /** The newcomers that were asked to check whether they hear while they beep. */
  checked: number[];
}

/**
 * Measures a few devices in the quiet between a run's beeps. Each chirps once, which shows who sits near
 * it. Those few, its anchors, then answer with a chirp each.
 */
export class ShortCall {
  readonly #lobby: Lobby;
  readonly #calculate: Calculate;
  readonly #order: ShortCallOrder;
  /** The newcomers come first. */
  readonly #devices: readonly Device[];
  readonly #known: Calibration;
  #latest?: RollCall;
  #calledOff = false;

  /** `known` has a device for each of the newcomers, and then for each of the `others`. */
  constructor(
    lobby: Lobby,
    calculate: Calculate,
    order: ShortCallOrder,
    others: readonly Device[],
    known: Calibration,
  ) {
    this.#lobby = lobby;
    this.#calculate = calculate;
    this.#order = order;
    this.#devices = [...order.newcomers, ...others];
    this.#known = known;
  }

  take(device: Device, answer: NodeMessage<'rollCall'>): void {
    this.#latest?.take(device, answer);
  }

  invite(device: Device): void {
    this.#latest?.invite(device);
  }

  callOff(): void {
    this.#calledOff = true;
    this.#latest?.callOff();
  }

  /** Undefined if it was called off. `taken` are the newcomers of which it has found something. */
  async measure() {
    const { newcomers, onLastTry } = this.#order;
    const { rollCall, hearings, anchors, checked } = await this.#callAndAnswer();
    if (this.#calledOff) return undefined;

    const { plan, selfTests, reports } = hearings;
    const raw = { plan, selfTests, reports };
    const { devices, positions } = this.#known;
    const short = { newcomers: this.#newcomers, known: { devices, positions } };
    const found = await this.#calculate('calibrateNewcomers', raw, short.newcomers, short.known);
    if (this.#calledOff) return undefined;

    for (const at of this.#newcomers.filter((one) => !checked.includes(one))) {
      // One that was never checked is not said to have a fault. The next roll call checks it.
      const { duplex, gainDropDb, fault } = this.#known.devices[at]!;
      Object.assign(found.devices[at]!, { duplex: duplex || fault !== undefined, gainDropDb });
    }
    // Silence says something of a newcomer only if those who should have heard it were listening.
    const witnesses = anchors.length > 0 ? anchors : this.#others;
    const wereListening =
      2 * witnesses.filter((at) => hearings.works[at]).length > witnesses.length;
    const taken = newcomers.filter((device, at) => {
      const isUnheard = onLastTry.includes(device) && wereListening;
      const isFound = found.exchanged.includes(at) || isUnheard;
      return isFound && !found.devices[at]!.fault && this.#lobby.has(device);
    });
    return { rollCall, raw, short, calibration: found, taken: new Set(taken) };
  }

  get #newcomers(): number[] {
    return [...this.#order.newcomers.keys()];
  }

  get #others(): number[] {
    return [...this.#devices.keys()].slice(this.#order.newcomers.length);
  }

  get #checking(): number[] {
    return this.#newcomers.filter((at) => this.#order.checking.includes(this.#devices[at]!));
  }

  async #callAndAnswer(): Promise<Heard> {
    const newcomers = this.#newcomers;
    const rollCall = await this.#call(
      this.#devices,
      { callers: newcomers, only: { measured: [], checking: [] } },
      [...newcomers.map(() => undefined), ...this.#others.map((at) => this.#latencyOf(at))],
    );
    const selfTests = rollCall.callers.map(({ selfTest }) => selfTest);
    const hearings = new Hearings({ plan: rollCall.plan, selfTests, reports: rollCall.reports });
    const chirps = newcomers.map((at) => readChirp(at, hearings, this.#known, this.#eligible));
    const anchors = [...new Set(chirps.flatMap(({ anchors }) => anchors))];
    if (this.#calledOff || anchors.length === 0)
      return { rollCall, hearings, anchors, checked: [] };

    const latencies = chirps.map(({ latency }) => latency);
    const answers = await this.#answer(rollCall, anchors, latencies);
    const { plan, reports } = joinChirpsAndAnswers(rollCall, answers);
    const joined = new Hearings({ plan, selfTests, reports });
    return { rollCall, hearings: joined, anchors, checked: this.#checking };
  }

  /** Only the newcomers and the anchors listen to this part. */
  async #answer(chirps: RollCall, anchors: number[], ofNewcomers: Latency[]): Promise<Part> {
    const listeners = [...this.#newcomers, ...anchors];
    const only = { measured: this.#newcomers, checking: this.#checking };
    const { plan, callers, reports } = await this.#call(
      listeners.map((at) => this.#devices[at]!),
      { callers: anchors.map((anchor) => listeners.indexOf(anchor)), only },
      [...ofNewcomers, ...anchors.map((at) => this.#latencyOf(at))],
    );
    return {
      plan: { ...plan, callers: anchors },
      reports: chirps.callers.map(({ epoch }, index) => {
        const at = listeners.indexOf(index);
        // Audio that was opened anew since the chirps has another clock, and another latency.
        return callers[at]?.epoch === epoch ? reports[at] : undefined;
      }),
    };
  }

  /** Those that may be anchors: the devices with sure seats, if there are enough of them. */
  get #eligible(): number[] {
    const { devices, positions } = this.#known;
    const sure = this.#others.filter((at) => positions[at] && !devices[at]!.doubtfulSeat);
    return sure.length >= ANCHOR_COUNT ? sure : this.#others;
  }

  #latencyOf(at: number): Latency {
    const { outputMs, inputMs } = this.#known.devices[at]!;
    return { outputMs, inputMs };
  }

  /** The callers and the latencies go by `called`. */
  async #call(
    called: readonly Device[],
    calls: Pick<ShortCallRequest, 'callers' | 'only'>,
    latencies: readonly (Latency | undefined)[],
  ): Promise<RollCall> {
    const { nextQuietMs, nextEndOfBeepsMs } = this.#order;
    const rollCall = new RollCall(this.#lobby, called, {
      planFor: (request) => planShortCall({ ...request, ...calls, nextQuietMs, nextEndOfBeepsMs }),
      latencies,
    });
    this.#latest = rollCall;
    await rollCall.answered();
    return rollCall;
  }
}
