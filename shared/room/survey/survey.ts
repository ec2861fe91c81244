import { sleep } from '../../clock/clock.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { NodeSummary, RoomFacts } from '../../protocol/room-view.ts';
import { Refusal } from '../../refusal.ts';
import { leadsOf, type RoomNode } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';
import type { Calculate } from './calculate.ts';
import type { Calibration } from './fit/calibrate.ts';
import type { DeviceCalibration } from './fit/device-calibration.ts';
import type { RawCall } from './fit/hearings.ts';
import type { Known } from './fit/newcomers.ts';
import { sharedOut } from './fit/shared-devices.ts';
import { LinkAdvice } from './link-advice.ts';
import type { LobbyMap } from './lobby-map.ts';
import { Measurements } from './measurements.ts';
import { type Reports, RollCall } from './roll-call.ts';
import { Seating } from './seating.ts';
import { ShortCall, type ShortCallOrder } from './short-call.ts';

/** People move and latencies wander, so a run does not start on an older roll call. */
const FRESH_MS = 120_000;

/** All that a fit was given, so that it can be made again. */
export interface KeptCall {
  nodes: RoomNode[];
  raw: RawCall;
  short?: { newcomers: number[]; known: Known };
}

export interface ShortCallOutcome {
  /** The newcomers of which it has found something. */
  measured: ReadonlySet<RoomNode>;
  /** Anchors that have left their seats, and need a call of their own to be found. */
  misplaced: RoomNode[];
}

/** Has the roll called, and keeps what it found of each node. A page calls once for all of its nodes. */
export class Survey {
  readonly lobby: Lobby;
  readonly calculate: Calculate;
  /** The latest roll call, and the short calls since. */
  calls: KeptCall[] = [];
  readonly seating = new Seating();
  readonly advice = new LinkAdvice();
  readonly #measurements = new Measurements();
  #latest?: RollCall;
  /** Those whose answers to the latest roll call have been used. Undefined while it is under way. */
  #used?: Set<RoomNode>;
  #calling?: Promise<void>;
  #short?: ShortCall;
  /** Fits are made one after another, so that a later one is never overwritten. */
  #fitting: Promise<unknown> = Promise.resolve();
  #shown?: { key: string; map: Promise<LobbyMap> };

  constructor(lobby: Lobby, calculate: Calculate) {
    this.calculate = calculate;
    this.lobby = lobby;
    lobby.on('rollCall', (node, answer) => this.#take(node, answer));
    lobby.on('connect', (node) => {
      this.#latest?.invite(node);
      this.#short?.invite(node);
      this.advice.tell(node);
    });
    lobby.on('node', (node) => {
      if (lobby.has(node)) return;
      this.#measurements.forget(node);
      this.seating.forget(node);
    });
  }

  get state(): RoomFacts['rollCall'] {
    if (this.#calling) return 'running';
    const { soundNodes, sound, clock } = this.lobby;
    const isFresh = (node: RoomNode) => {
      const measurement = this.#measurements.of(node, sound);
      if (!measurement || measurement.outgrown) return false;
      return (
        measurement.sound.volume === sound.volume && clock.nowMs() - measurement.atMs < FRESH_MS
      );
    };
    const rollCalls = new Set(soundNodes.map((node) => this.#measurements.of(node, sound)?.pairs));
    return rollCalls.size === 1 && soundNodes.every(isFresh) ? 'done' : 'due';
  }

  /** The nodes that are ready for sound, and measured as they are now. */
  get measuredNodes(): RoomNode[] {
    return this.lobby.soundNodes.filter((node) => this.knows(node));
  }

  /** Those who called in the latest roll call, and whose answers are on their way or not yet used. */
  get awaited(): RoomNode[] {
    const { callers = [], reports = [], awaited = [] } = this.#latest ?? {};
    const unused = callers.filter(({ node }, at) => reports[at] && !this.#used?.has(node));
    return [...awaited, ...unused.map(({ node }) => node)].flatMap(({ pageNodes }) => pageNodes);
  }

  /** Undefined unless the node is measured as it is now. */
  deviceOf(node: RoomNode): DeviceCalibration | undefined {
    return this.#measurements.of(node, this.lobby.sound)?.device;
  }

  knows(node: RoomNode): boolean {
    return this.deviceOf(node) !== undefined;
  }

  /**
   * Those of `nodes` that have been in a roll call with each of `others`, and with each other. In open
   * air only these can play together, since nobody could say whether any other two are neighbours.
   */
  acquainted(nodes: readonly RoomNode[], others: readonly RoomNode[] = []): RoomNode[] {
    const { sound } = this.lobby;
    const measuredAtMs = (node: RoomNode) => this.#measurements.of(node, sound)?.atMs ?? 0;
    const kept = new Set(others);
    for (const node of [...nodes].sort((a, b) => measuredAtMs(b) - measuredAtMs(a))) {
      if ([...kept].every((other) => this.#measurements.haveMet(node, other))) kept.add(node);
    }
    return nodes.filter((node) => kept.has(node));
  }

  /** In the order given. An empty place, or a node that was never measured, has a fault and no links. */
  calibrationOf(nodes: readonly (RoomNode | undefined)[]): Calibration {
    const leads = nodes.map((node) => node?.lead);
    const sharing = nodes.map((node, at) => ({
      device: node ? leads.indexOf(node.lead) : at,
      nodes: node?.pageNodes.length ?? 1,
    }));
    return sharedOut(this.#ofWholeDevices(nodes), sharing);
  }

  /** Takes a node's word on its turn-around, and says whether that is news. */
  retime(node: RoomNode, claimedMs: number): boolean {
    const news = this.#measurements.retime(node, claimedMs);
    if (news) this.lobby.emit('change');
    return news;
  }

  describe(node: RoomNode): NodeSummary {
    const summary = { ...node.summary, position: this.seating.of(node) };
    const device = this.deviceOf(node);
    if (!device) return summary;
    const { inputMs, outputMs, turnAroundMs, duplex, gainDropDb } = device;
    const measured = { latencyMs: inputMs + outputMs, turnAroundMs, duplex, gainDropDb };
    const linkTrouble = this.advice.of(node);
    const doubtfulSeat = this.seating.wasDragged(node) ? undefined : device.doubtfulSeat;
    return { ...summary, linkTrouble, doubtfulSeat, health: { ...summary.health, ...measured } };
  }

  /** The links and the slot that the measured nodes would have, with the room's settings. */
  async map(): Promise<LobbyMap> {
    const { settings, nearest, sound } = this.lobby;
    const { reach } = settings;
    const nodes = this.measuredNodes;
    if (nodes.length === 0) return undefined;
    const names = nodes.map(({ name }) => name);
    const versions = [this.#measurements.version, this.seating.version];
    const key = JSON.stringify([versions, reach, nearest, names]);
    if (this.#shown?.key !== key) {
      const choices = { profile: sound.profile, reach, nearest };
      this.#shown = {
        key,
        map: this.calculate('lobbyMap', names, this.calibrationOf(nodes), choices),
      };
    }
    return this.#shown.map;
  }

  /** Calls the roll if it is due. One that is under way will do, whoever has come since it began. */
  async ensure(): Promise<void> {
    if (this.state !== 'done') await this.call();
  }

  call(): Promise<void> {
    this.#calling ??= this.#callUntilHeard().finally(() => {
      this.#calling = undefined;
      this.lobby.emit('change');
    });
    this.lobby.emit('change');
    return this.#calling;
  }

  /**
   * Measures a few nodes while a run goes on. Undefined if it was called off, as any other call does.
   */
  async callBriefly(order: ShortCallOrder): Promise<ShortCallOutcome | undefined> {
    this.callOffShortCall();
    const others = leadsOf(this.measuredNodes).filter((node) => !order.newcomers.includes(node));
    const known = this.#ofWholeDevices([...order.newcomers, ...others]);
    const { turns } = this.seating;
    this.#short = new ShortCall(this.lobby, this.calculate, order, others, known);
    const found = await this.#short.measure();
    // If the host has turned the map meanwhile, the new seats do not lie on it.
    if (!found || turns !== this.seating.turns) return undefined;

    const { rollCall, raw, calibration, taken } = found;
    const nodes = rollCall.callers.map(({ node }) => node);
    const short = {
      newcomers: [...order.newcomers.keys()],
      known: { devices: known.devices, positions: known.positions },
    };
    this.calls.push({ nodes, raw, short });
    for (const [at, { node }] of rollCall.callers.entries()) {
      if (taken.has(node)) this.seating.place(node, calibration.positions[at] ?? null);
    }
    const misplaced: RoomNode[] = [];
    for (const at of calibration.moved) {
      const [{ node }, position] = [rollCall.callers[at]!, calibration.positions[at]];
      if (!this.lobby.has(node) || this.seating.wasDragged(node)) continue;
      if (position) this.seating.place(node, position);
      else misplaced.push(node);
    }
    this.#measurements.adopt(rollCall, calibration, taken, this.lobby.clock.nowMs());
    this.#reviewLinks();
    this.#announce(taken);
    return { measured: taken, misplaced };
  }

  callOffShortCall(): void {
    this.#short?.callOff();
    this.#short = undefined;
  }

  #ofWholeDevices(nodes: readonly (RoomNode | undefined)[]): Calibration {
    const positions = nodes.map((node) => (node && this.seating.of(node)) ?? null);
    const leads = nodes.map((node) => node?.lead);
    return { ...this.#measurements.ofAll(leads, this.lobby.sound), positions };
  }

  /** If most nodes give no report, the network was out, and is given one more chance. */
  async #callUntilHeard(): Promise<void> {
    const { lobby } = this;
    this.callOffShortCall();
    if (lobby.soundNodes.length === 0) {
      throw new Refusal(409, 'No node is ready for a roll call. Have phones join first.');
    }
    const { callers, reports } = await this.#callOnce();
    const unheard = callers.filter(({ node }, at) => !reports[at] && lobby.isReadyForSound(node));
    if (2 * unheard.length > callers.length) await this.#callOnce();
  }

  async #callOnce(): Promise<RollCall> {
    const rollCall: RollCall = new RollCall(this.lobby, this.lobby.soundLeads, {
      onProgress: (reports) => void this.#inTurn(() => this.#showFormingMap(rollCall, reports)),
    });
    this.#latest = rollCall;
    this.#used = undefined;
    await rollCall.answered();
    this.#used = new Set();
    await this.#inTurn(() => this.#useNewAnswers());
    return rollCall;
  }

  #take(node: RoomNode, answer: NodeMessage<'rollCall'>): void {
    this.#short?.take(node, answer);
    const isNew = this.#latest?.take(node, answer);
    if (isNew && this.#used) void this.#inTurn(() => this.#useNewAnswers());
  }

  #inTurn(fit: () => Promise<void>): Promise<void> {
    const done = this.#fitting.then(fit);
    this.#fitting = done.catch(() => {});
    return done;
  }

  async #fit({ plan, callers }: RollCall, reports: Reports) {
    const selfTests = callers.map(({ node, selfTest }) => ({
      ...selfTest,
      shared: node.pageNodes.length > 1,
    }));
    const raw = { plan, selfTests, reports };
    this.calls = [{ nodes: callers.map(({ node }) => node), raw }];
    const calibration = await this.calculate('calibrate', raw);
    const present = [...callers.entries()].filter(([, { node }]) => this.lobby.has(node));
    const map = new Map(present.map(([at, { node }]) => [node, calibration.positions[at] ?? null]));
    return { calibration, map };
  }

  /** A map that is still forming takes nobody off. */
  async #showFormingMap(rollCall: RollCall, reports: Reports): Promise<void> {
    // Once every answer is in, a map of fewer would only keep the whole one waiting.
    if (this.#used) return;
    const { map } = await this.#fit(rollCall, reports);
    const placed = [...map.keys()].filter((node) => map.get(node));
    this.seating.adopt(map, placed);
    this.lobby.emit('change');
  }

  /** An answer that is missing says nothing of a device, which keeps whatever was known of it. */
  async #useNewAnswers(): Promise<void> {
    const rollCall = this.#latest!;
    const used = this.#used;
    const { callers, reports } = rollCall;
    const fresh = callers.filter(({ node }, at) => reports[at] && used && !used.has(node));
    if (fresh.length === 0) return;

    const { calibration, map } = await this.#fit(rollCall, reports);
    for (const { node } of fresh) used!.add(node);
    const taken = new Set(fresh.map(({ node }) => node).filter((node) => map.has(node)));
    this.seating.adopt(map, taken);
    this.#measurements.adopt(rollCall, calibration, taken, this.lobby.clock.nowMs());
    for (const [at, { node, epoch }] of callers.entries()) {
      if (!taken.has(node) || calibration.devices[at]!.fault !== 'silent-speaker') continue;
      this.#measurements.forget(node);
      if (node.epoch === epoch) node.link?.send('fault', 'silent-speaker');
    }
    // In a full hall each part of this work is long, so clock pings are answered between them.
    await sleep(this.lobby.clock, 0);
    this.#reviewLinks();
    await sleep(this.lobby.clock, 0);
    this.#announce(taken);
  }

  #reviewLinks(): void {
    const { measuredNodes } = this;
    this.advice.review(measuredNodes, this.calibrationOf(measuredNodes));
  }

  #announce(taken: ReadonlySet<RoomNode>): void {
    this.lobby.emit('measured', taken);
    this.lobby.emit('change');
  }
}
