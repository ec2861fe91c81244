import { randomInt } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { MAX_LANES, modeFor, signalPlan } from '../../shared/acoustics/signal-plan.ts';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { inventSeats, nearestCountOf, nearestGraph } from '../../shared/calibration/neighbours.ts';
import type { Graph } from '../../shared/graph/graph.ts';
import { LIMITS } from '../../shared/protocol/limits.ts';
import type { NodeMessage, RunBrief } from '../../shared/protocol/node-events.ts';
import {
  RECORDING_FORMAT,
  RECORDING_VERSION,
  type RecordOf,
  type RunRecord,
} from '../../shared/protocol/recording.ts';
import type { HostAction, RunRequest } from '../../shared/protocol/run-settings.ts';
import {
  RunDigest,
  type RunListing,
  type RunPhase,
  type RunView,
} from '../../shared/protocol/run-view.ts';
import { randomStream } from '../../shared/random.ts';
import { newId } from '../files/shelf.ts';
import { inSteps } from '../in-steps.ts';
import { Refusal } from '../refusal.ts';
import type { Room } from '../room/room.ts';
import type { RoomNode } from '../room/room-node.ts';
import type { Survey } from '../room/survey.ts';
import { version } from '../version.ts';
import { AcousticConductor } from './acoustic-conductor.ts';
import { Cast, type RunGraph } from './cast.ts';
import { asRunGraph } from './chosen-graph.ts';
import type { Conductor, Stage } from './conductor.ts';
import { hasOwnSize, lineUp, seatByGraph } from './line-up.ts';
import { nearestOverlay } from './overlay.ts';
import type { Seat } from './seat.ts';
import { SimulatedConductor } from './simulated-conductor.ts';

/** One run, from its roll call to its end: keeps the nodes briefed and obeys the host. */
export class Run extends EventEmitter<{ record: [RunRecord]; phase: [] }> {
  readonly phase: RunPhase;
  readonly digest = new RunDigest();
  readonly #room: Room;
  readonly #request: RunRequest;
  readonly #cast: Cast;
  #conductor?: Conductor;
  /** Those who watch although they are ready, and why. */
  readonly #leftOut = new WeakMap<RoomNode, RunBrief['leftOut']>();
  readonly #maxSlotMs: number | null;

  /** Throws if the request cannot be met, before anything in the room has changed. */
  constructor(room: Room, request: RunRequest) {
    super();
    const { seed = randomInt(1e6), medium, graph, slots, slotMs, ...rules } = request;
    this.#room = room;
    this.#request = request;
    this.#maxSlotMs = room.settings.maxSlotMs;
    this.#cast = new Cast(rules, seed).on('record', (record) => this.#record(record));
    this.#lineUp();
    const startedAt = new Date().toISOString();
    const id = newId(startedAt);
    const algorithm = findAlgorithm(rules.algorithm).name;
    this.phase = {
      id,
      status: 'preparing',
      algorithm,
      medium,
      startedAt,
      paused: false,
      slotMs: 0,
    };
  }

  get over(): boolean {
    return this.phase.status === 'finished' || this.phase.status === 'interrupted';
  }

  get listing(): RunListing {
    const { nodes, slot } = this.digest;
    return { ...this.phase, nodes: nodes.length, valid: slot?.verdict.valid ?? false };
  }

  get view(): RunView {
    return this.digest.view(this.phase, this.#cast.seed);
  }

  /** Resolves when the run is over. A fault ends the run as interrupted, with its cause. */
  async perform(survey: Survey): Promise<void> {
    try {
      if (this.phase.medium === 'acoustic') await this.#measure(survey);
      if (this.over) return;
      const acoustic = this.phase.medium === 'acoustic';
      const { graph, places } = this.#lineUp(acoustic ? survey : undefined);
      const nodes =
        acoustic && graph ? await this.#seatByGraph(graph, places as RoomNode[], survey) : places;
      if (this.over) return;
      const conductor = this.#open(survey, graph, nodes);
      this.#update({ status: 'running', slotMs: conductor.slotMs });
      await conductor.conduct();
      this.stop();
    } catch (error) {
      this.stop(`The run could not go on: ${(error as Error).message}`);
    }
  }

  stop(error?: string): void {
    if (this.over) return;
    this.#conductor?.stop();
    if (!this.digest.header) this.#record(this.#header());
    const status = error ? 'interrupted' : 'finished';
    this.#record({ type: 'end', status, error });
    this.#update({ status, error, paused: false });
    this.#briefAll();
    for (const node of this.#room.nodes) if (node.guest) this.#room.remove(node);
  }

  act(action: HostAction): void {
    const conductor = this.#conductor;
    if (!conductor || this.over) {
      throw new Refusal(409, `The run is ${this.phase.status}. Only a running one takes actions.`);
    }
    if ('node' in action) this.#actOnNode(action.action, this.#room.find(action.node));
    else if (action.action === 'pace') conductor.pace(action.slotMs);
    else {
      conductor.allow({ pause: 0, step: 1, resume: Infinity }[action.action]);
      this.phase.paused = action.action !== 'resume';
    }
    this.#record({ type: 'action', slot: this.#cast.openSlot, action });
    this.#update({ slotMs: conductor.slotMs });
  }

  nodeChanged(node: RoomNode): void {
    const seat = this.#cast.seatOf(node);
    const deaf = this.phase.medium === 'acoustic' && node.status === 'failed';
    if (!seat || this.over) return;
    seat.vacated = !this.#room.has(node);
    if (seat.plan && (seat.vacated || seat.outdated || deaf)) this.#endLife(seat);
    if (seat.vacated) this.#conductor?.seatVacated?.();
  }

  reported(node: RoomNode, message: NodeMessage<'reports'>): void {
    const seat = this.#cast.seatOf(node);
    if (this.over || !seat?.plan || message.runId !== this.phase.id || message.life !== seat.life) {
      return;
    }
    if (this.#conductor?.isOnTime?.(message) === false) return;
    this.#cast.accept(seat, message.reports);
    this.#conductor?.reported(seat, message);
  }

  brief(node: RoomNode): void {
    const { id, algorithm, medium } = this.phase;
    const { over } = this;
    const seat = this.#cast.seatOf(node);
    const part =
      over || !seat?.plan
        ? undefined
        : {
            life: seat.life,
            plan: seat.plan,
            unreportedSlot: seat.unreportedSlot,
            wake: seat.wake,
            acoustic: this.#conductor?.acousticPart?.(seat),
          };
    const listed = part && !node.bot && this.#request.graph !== undefined;
    const neighbours = listed
      ? this.#cast.neighboursOf(seat!).map(({ name, emblem }) => ({ name, emblem }))
      : undefined;
    const [crashed, leftOut] = [seat?.crashed, part ? undefined : this.#leftOut.get(node)];
    node.link?.send('run', { id, algorithm, medium, over, crashed, leftOut, part, neighbours });
  }

  /** A chosen graph takes no latecomers, so whoever missed its roll call gets a second one. */
  async #measure(survey: Survey): Promise<void> {
    const expected = this.#lineUp().places;
    await survey.ensure();
    const missed = expected.some((node) => node?.canJoin('acoustic') && !survey.knows(node));
    if (missed && this.#request.graph !== undefined && !this.over) await survey.ensure();
  }

  #lineUp(survey?: Survey) {
    const { medium } = this.#request;
    const usable = this.#room.nodes.filter(
      (node) => node.canJoin(medium) && !node.guest && (survey?.knows(node) ?? true),
    );
    const slow = survey ? this.#tooSlow(survey) : new Set();
    const quick = usable.filter((node) => !slow.has(node));
    if (quick.length === 0 && slow.size > 0) {
      throw new Refusal(
        409,
        `No phone can keep to slots of ${this.#maxSlotMs} ms. Accept a longer slot.`,
      );
    }
    return lineUp(this.#request, this.#cast, quick);
  }

  /** A graph of a given size needs its nodes, so it loses none unless the host has set a limit. */
  #tooSlow(survey: Survey): Set<RoomNode> {
    const { graph } = this.#request;
    const planFor = (nodes: number) =>
      signalPlan(
        this.#room.sound.profile,
        modeFor(graph !== undefined, this.#cast.senderDetection, nodes),
      );
    const slow = survey.tooSlow(planFor, this.#maxSlotMs ?? (hasOwnSize(graph) ? Infinity : null));
    for (const node of slow) this.#leftOut.set(node, 'too-slow');
    return slow;
  }

  #guestBot(name: string): RoomNode {
    const bot = this.#room.addBot(name);
    bot.guest = true;
    return bot;
  }

  #seatByGraph(graph: Graph, nodes: RoomNode[], survey: Survey): Promise<RoomNode[]> {
    return inSteps(seatByGraph(graph, nodes, survey.calibrationOf(nodes), this.#cast.seed));
  }

  #open(
    survey: Survey,
    graph: Graph | undefined,
    places: readonly (RoomNode | undefined)[],
  ): Conductor {
    const nodes = places.map((node, index) => node ?? this.#guestBot(graph!.names[index]!));
    const { medium, slots = LIMITS.runSlots, slotMs } = this.#request;
    const stage: Stage = {
      cast: this.#cast,
      endSlot: slots,
      latecomers: () => this.#latecomers(survey),
      tooSlow: () => this.#tooSlow(survey),
      brief: (node) => {
        if (node) return this.brief(node);
        this.#update({ slotMs: conductor.slotMs });
        this.#briefAll();
      },
    };
    const nearest = nearestCountOf(this.#request.graph);
    const overlay = nearest ? nearestOverlay(survey, nearest) : graph && (() => graph);
    const conductor: Conductor =
      medium === 'simulated'
        ? new SimulatedConductor(
            stage,
            nearest ? this.#simulatedSeats(survey, nodes, nearest) : asRunGraph(graph),
            slotMs,
          )
        : new AcousticConductor(stage, { survey, nodes, overlay, slotMs });
    this.#conductor = conductor;
    this.#record(this.#header());
    this.#cast.found(nodes);
    this.#cast.setGraph(conductor.graph, conductor.marginsDb);
    this.#briefAll();
    return conductor;
  }

  /** `near:K` on the simulated medium: on the map if all are on it, and else on made-up seats. */
  #simulatedSeats(survey: Survey, nodes: readonly RoomNode[], nearest: number): RunGraph {
    const measured = nodes.map((node) => survey.seating.of(node) ?? null);
    const positions = measured.includes(null)
      ? inventSeats(nodes.length, randomStream(this.#cast.seed, 'seats'))
      : measured;
    const names = nodes.map(({ name }) => name);
    return { ...asRunGraph(nearestGraph(names, { positions }, nearest)), positions };
  }

  #header(): RecordOf<'header'> {
    const { id, startedAt, medium } = this.phase;
    const { seed, rules } = this.#cast;
    const sound = {
      ...this.#room.sound,
      reach: this.#room.settings.reach,
      overlay: this.#request.graph !== undefined,
    };
    return {
      type: 'header',
      format: RECORDING_FORMAT,
      version: RECORDING_VERSION,
      product: version,
      id,
      startedAt,
      medium,
      seed,
      rules,
      slotMs: this.#conductor?.slotMs ?? 0,
      slots: this.#request.slots,
      sound: medium === 'acoustic' ? sound : undefined,
    };
  }

  #latecomers(survey: Survey): RoomNode[] {
    const cast = this.#cast;
    const waiting = this.#room.nodes.filter((node) => {
      const seat = cast.seatOf(node);
      const wanted = seat ? !seat.plan && !seat.crashed : this.#hasPlaceFor(node, survey);
      return wanted && node.canJoin(this.phase.medium);
    });
    const slow = waiting.length > 0 && this.phase.medium === 'acoustic' && this.#tooSlow(survey);
    const admissible = cast.admissible(slow ? waiting.filter((node) => !slow.has(node)) : waiting);
    if (this.phase.medium !== 'acoustic' || this.#request.graph === undefined) return admissible;
    let spareLanes = MAX_LANES - cast.seats.filter(({ vacated }) => !vacated).length;
    return admissible.filter((node) => cast.seatOf(node) || spareLanes-- > 0);
  }

  /** A chosen graph has no place for a stranger, but keeps that of a node that was forgotten. */
  #hasPlaceFor(stranger: RoomNode, survey: Survey): boolean {
    const { graph, medium } = this.#request;
    if (this.#cast.seatLeftBy(stranger.name)) return true;
    if (medium === 'simulated') return graph === undefined;
    const halfDuplex = survey.describe(stranger).health.duplex === false;
    if (halfDuplex && this.#cast.senderDetection) {
      this.#leftOut.set(stranger, 'half-duplex');
      return false;
    }
    return graph === undefined || nearestCountOf(graph) !== undefined;
  }

  #actOnNode(action: 'wake' | 'crash' | 'revive', node: RoomNode): void {
    const seat = this.#cast.seatOf(node);
    if (!seat) throw new Refusal(409, `"${node.name}" is not in this run.`);
    if (action === 'wake') seat.wake = true;
    if (action === 'crash') seat.end();
    if (action === 'revive') this.#cast.planLatecomer(seat, this.#cast.openSlot);
    if (action !== 'wake') seat.crashed = action === 'crash';
    this.brief(node);
  }

  #endLife(seat: Seat): void {
    seat.end();
    this.brief(seat.node);
  }

  #briefAll(): void {
    for (const node of this.#room.nodes) this.brief(node);
  }

  #record(record: RunRecord): void {
    this.digest.add(record);
    this.emit('record', record);
  }

  #update(changes: Partial<RunPhase>): void {
    Object.assign(this.phase, changes);
    this.emit('phase');
  }
}
