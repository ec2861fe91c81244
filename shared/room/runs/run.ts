import { EventEmitter } from 'eventemitter3';
import { algorithms as builtIn } from '../../algorithms/registry.ts';
import { inventSeats, nearestCountOf, nearestGraph } from '../../calibration/tuning/neighbours.ts';
import type { Graph } from '../../graph/graph.ts';
import { LIMITS } from '../../limits.ts';
import { headerFor } from '../../protocol/header.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { RecordOf, RunGraph, RunRecord } from '../../protocol/recording.ts';
import type { HostAction, RunRequest } from '../../protocol/run-settings.ts';
import {
  RunDigest,
  type RunListing,
  type RunPhase,
  type RunView,
} from '../../protocol/run-view.ts';
import { randomStream } from '../../random.ts';
import { Refusal } from '../../refusal.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import type { Lobby } from '../nodes/lobby.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { AcousticScheduler } from './acoustic-scheduler.ts';
import { Admission } from './admission.ts';
import { seatByGraph } from './assign-nodes.ts';
import { asRunGraph } from './chosen-graph.ts';
import { nearestOverlay } from './overlay.ts';
import { Roster } from './roster.ts';
import type { RosterEntry } from './roster-entry.ts';
import type { RunContext, Scheduler } from './scheduler.ts';
import { SimulatedScheduler } from './simulated-scheduler.ts';

/** One run, from its roll call to its end: keeps the nodes briefed and obeys the host. */
export class Run extends EventEmitter<{ record: [RunRecord]; phase: [] }> {
  readonly phase: RunPhase;
  readonly digest = new RunDigest();
  /** Of the last wake, join or crash in its schedule. */
  readonly lastEventSlot: number;
  readonly #lobby: Lobby;
  readonly #request: RunRequest;
  readonly #roster: Roster;
  readonly #admission: Admission;
  #scheduler?: Scheduler;

  /** Throws if the request cannot be met, before anything in the room has changed. */
  constructor(lobby: Lobby, request: RunRequest) {
    super();
    const { seed = lobby.platform.drawSeed(), medium, graph, slots, slotMs, ...rules } = request;
    this.#lobby = lobby;
    this.#request = request;
    const algorithm = lobby.algorithms.find(rules.algorithm);
    this.#roster = new Roster({ rules, algorithm, medium, names: [], seed });
    this.#admission = new Admission(lobby, request, this.#roster);
    this.#roster.on('record', (record) => this.#record(record));
    this.#roster.on('fault', (message) => this.stop(message));
    this.#roster.on('crash', (node) => this.brief(node));
    this.#roster.on('notes', (notes) =>
      this.#update({ notes: [...new Set([...(this.phase.notes ?? []), ...notes])] }),
    );
    const { lastEventSlot } = this.#admission.assignNodes();
    this.lastEventSlot = lastEventSlot;
    const { id, startedAt } = lobby.platform.store.newEntry();
    const late = `A wake, join or crash is due in slot ${lastEventSlot}, after the run's ${slots} slots. It does not happen.`;
    this.phase = {
      id,
      status: 'preparing',
      algorithm: algorithm.name,
      medium,
      startedAt,
      paused: false,
      slotMs: 0,
      notes: lastEventSlot >= (slots ?? Infinity) ? [late] : undefined,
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
    return this.digest.view(this.phase, this.#roster.setting.seed);
  }

  /** Resolves when the run is over. A fault ends the run as interrupted, with its cause. */
  async execute(calibrator: Calibrator): Promise<void> {
    try {
      if (this.phase.medium === 'acoustic') await this.#measure(calibrator);
      if (this.over) return;
      const acoustic = this.phase.medium === 'acoustic';
      const { graph, places } = this.#admission.assignNodes(acoustic ? calibrator : undefined);
      const nodes =
        acoustic && graph
          ? await this.#seatByGraph(graph, places as RoomNode[], calibrator)
          : places;
      if (this.over) return;
      const scheduler = this.#open(calibrator, graph, nodes);
      if (this.over) return;
      this.#update({ status: 'running', slotMs: scheduler.slotMs });
      await scheduler.play();
      this.stop();
    } catch (error) {
      this.stop(`The run could not go on: ${(error as Error).message}`);
    }
  }

  stop(error?: string): void {
    if (this.over) return;
    this.#scheduler?.stop();
    if (!this.digest.header) this.#record(this.#header());
    const status = error ? 'interrupted' : 'finished';
    this.#record({ type: 'end', status, error });
    this.#update({ status, error, paused: false });
    this.#briefAll();
    for (const node of this.#lobby.nodes) if (node.guest) this.#lobby.remove(node);
  }

  act(action: HostAction): void {
    const scheduler = this.#scheduler;
    if (!scheduler || this.over) {
      throw new Refusal(409, `The run is ${this.phase.status}. Only a running one takes actions.`);
    }
    if ('node' in action) this.#actOnNode(action.action, this.#nodeNamed(action.node));
    else if (action.action === 'pace') scheduler.pace(action.slotMs);
    else {
      scheduler.allow({ pause: 0, step: 1, resume: Infinity }[action.action]);
      this.phase.paused = action.action !== 'resume';
    }
    this.#record({ type: 'action', slot: this.#roster.openSlot, action });
    this.#update({ slotMs: scheduler.slotMs });
  }

  nodeChanged(node: RoomNode): void {
    const entry = this.#roster.entryOf(node);
    const deaf = this.phase.medium === 'acoustic' && node.status === 'failed';
    if (!entry || this.over) return;
    entry.vacated = !this.#lobby.has(node);
    if (entry.plan && (entry.vacated || entry.outdated || deaf)) this.#endLife(entry);
    if (entry.vacated) this.#scheduler?.nodeLeft?.();
  }

  reported(node: RoomNode, message: NodeMessage<'reports'>): void {
    const entry = this.#roster.entryOf(node);
    if (
      this.over ||
      !entry?.plan ||
      message.runId !== this.phase.id ||
      message.life !== entry.life
    ) {
      return;
    }
    if (this.#scheduler?.isOnTime?.(message) === false) return;
    this.#roster.accept(entry, message.reports);
    this.#scheduler?.reported(entry, message);
  }

  /** Only the host's own code is expected to fail, so no node can end any other run this way. */
  algorithmFailed(node: RoomNode, { runId, message }: NodeMessage<'algorithmFault'>): void {
    const trusted = node.bot || !builtIn.includes(this.#roster.setting.algorithm);
    if (trusted && runId === this.phase.id && this.#roster.entryOf(node)) this.stop(message);
  }

  brief(node: RoomNode): void {
    const { id, algorithm, medium } = this.phase;
    const { over } = this;
    const entry = this.#roster.entryOf(node);
    const assignment =
      over || !entry?.plan
        ? undefined
        : {
            name: node.name,
            life: entry.life,
            plan: entry.plan,
            unreportedSlot: entry.unreportedSlot,
            wake: entry.wake,
            acoustic: this.#scheduler?.acousticAssignment?.(entry),
          };
    const listed = assignment && !node.bot && this.#request.graph !== undefined;
    const neighbours = listed
      ? this.#roster.neighboursOf(entry!).map(({ name, emblem }) => ({ name, emblem }))
      : undefined;
    const [crashed, leftOut] = [
      entry?.crashed,
      assignment ? undefined : this.#admission.leftOut.get(node),
    ];
    node.link?.send('run', {
      id,
      algorithm,
      hash: this.#roster.setting.algorithm.source?.hash,
      medium,
      over,
      crashed,
      leftOut,
      part: assignment,
      neighbours,
    });
  }

  /** A chosen graph takes no latecomers, so whoever missed its roll call gets a second one. */
  async #measure(calibrator: Calibrator): Promise<void> {
    const expected = this.#admission.assignNodes().places;
    await calibrator.ensure();
    const missed = expected.some((node) => node?.canJoin('acoustic') && !calibrator.knows(node));
    if (missed && this.#request.graph !== undefined && !this.over) await calibrator.ensure();
  }

  #guestBot(name: string): RoomNode {
    const bot = this.#lobby.addBot(name);
    bot.guest = true;
    return bot;
  }

  #seatByGraph(graph: Graph, nodes: RoomNode[], calibrator: Calibrator): Promise<RoomNode[]> {
    return this.#lobby.clock.compute(
      seatByGraph(graph, nodes, calibrator.calibrationOf(nodes), this.#roster.setting.seed),
    );
  }

  #open(
    calibrator: Calibrator,
    graph: Graph | undefined,
    places: readonly (RoomNode | undefined)[],
  ): Scheduler {
    const nodes = places.map((node, index) => node ?? this.#guestBot(graph!.names[index]!));
    const { medium, slots = LIMITS.runSlots, slotMs } = this.#request;
    const context: RunContext = {
      clock: this.#lobby.clock,
      roster: this.#roster,
      endSlot: slots,
      latecomers: () => this.#admission.latecomers(calibrator),
      tooSlow: () => this.#admission.tooSlow(calibrator),
      brief: (node) => {
        if (node) return this.brief(node);
        this.#update({ slotMs: scheduler.slotMs });
        this.#briefAll();
      },
    };
    const nearest = nearestCountOf(this.#request.graph);
    const overlay = nearest ? nearestOverlay(calibrator, nearest) : graph && (() => graph);
    const scheduler: Scheduler =
      medium === 'simulated'
        ? new SimulatedScheduler(
            context,
            nearest ? this.#simulatedSeats(calibrator, nodes, nearest) : asRunGraph(graph),
            slotMs,
          )
        : new AcousticScheduler(context, { calibrator, nodes, overlay, slotMs });
    this.#scheduler = scheduler;
    this.#record(this.#header());
    this.#roster.start(nodes, graph?.names);
    this.#roster.setGraph(scheduler.graph, scheduler.marginsDb);
    this.#briefAll();
    return scheduler;
  }

  /** `near:K` on the simulated medium: on the map if all are on it, and else on made-up seats. */
  #simulatedSeats(calibrator: Calibrator, nodes: readonly RoomNode[], nearest: number): RunGraph {
    const measured = nodes.map((node) => calibrator.seating.of(node) ?? null);
    const positions = measured.includes(null)
      ? inventSeats(nodes.length, randomStream(this.#roster.setting.seed, 'seats'))
      : measured;
    const names = nodes.map(({ name }) => name);
    return { ...asRunGraph(nearestGraph(names, { positions }, nearest)), positions };
  }

  #header(): RecordOf<'header'> {
    const { id, startedAt, medium } = this.phase;
    const { seed, rules, algorithm } = this.#roster.setting;
    const sound = {
      ...this.#lobby.sound,
      reach: this.#lobby.settings.reach,
      overlay: this.#request.graph !== undefined,
    };
    return headerFor(algorithm, {
      product: this.#lobby.platform.product,
      id,
      startedAt,
      medium,
      seed,
      rules,
      slotMs: this.#scheduler?.slotMs ?? 0,
      slots: this.#request.slots,
      sound: medium === 'acoustic' ? sound : undefined,
    });
  }

  /** By its own name, or else by that of its place in the graph. */
  #nodeNamed(name: string): RoomNode {
    const { entries, setting } = this.#roster;
    const named = this.#lobby.nodes.find((node) => node.name === name);
    return (
      named ?? entries[setting.graphNames?.indexOf(name) ?? -1]?.node ?? this.#lobby.find(name)
    );
  }

  #actOnNode(action: 'wake' | 'crash' | 'revive', node: RoomNode): void {
    const entry = this.#roster.entryOf(node);
    if (!entry) throw new Refusal(409, `"${node.name}" is not in this run.`);
    this.#roster.act(action, entry);
    this.brief(node);
  }

  #endLife(entry: RosterEntry): void {
    entry.end();
    this.brief(entry.node);
  }

  #briefAll(): void {
    for (const node of this.#lobby.nodes) this.brief(node);
  }

  #record(record: RunRecord): void {
    if (this.digest.end) return;
    this.digest.add(record);
    this.emit('record', record);
  }

  #update(changes: Partial<RunPhase>): void {
    Object.assign(this.phase, changes);
    this.emit('phase');
  }
}
