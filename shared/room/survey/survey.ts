import type { LinkTrouble } from '../../protocol/link-trouble.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import type { NodeSummary, RoomFacts } from '../../protocol/room-view.ts';
import { Refusal } from '../../refusal.ts';
import { mostStretchDb } from '../../sound/beep/profile.ts';
import { type Device, nodesOf, type RoomNode } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';
import type { Calculate } from './calculate.ts';
import { DecisionLog } from './decision-log.ts';
import type { Calibration } from './fit/calibrate.ts';
import type { DeviceCalibration } from './fit/device-calibration.ts';
import type { RawCall } from './fit/hearings.ts';
import type { Known } from './fit/newcomers.ts';
import { sharedOut } from './fit/shared-devices.ts';
import { fitBeep } from './links/faint.ts';
import type { Fitted } from './links/link-margins.ts';
import type { LobbyMap } from './lobby-map.ts';
import { Measurements } from './measurements.ts';
import { type Reports, RollCall } from './roll-call.ts';
import { Seating } from './seating.ts';
import { ShortCall, type ShortCallOrder } from './short-call.ts';

/** People move and latencies wander, so a run does not start on an older roll call. */
const FRESH_MS = 120_000;

/** More than a lecture has. */
const MOST_KEPT_CALLS = 200;

/** All that a fit was given, so that it can be made again. */
export interface KeptCall {
  devices: Device[];
  raw: RawCall;
  short?: { newcomers: number[]; known: Known };
}

/** Has the roll called, and keeps what it found of each device. */
export class Survey {
  readonly lobby: Lobby;
  readonly calculate: Calculate;
  /** The latest roll call, and the short calls since. */
  calls: KeptCall[] = [];
  readonly log: DecisionLog;
  readonly seating = new Seating();
  /** By how much the beep must be longer than its profile says, for the devices that are measured. */
  stretchDb = 0;
  readonly #troubles = new WeakMap<Device, LinkTrouble | undefined>();
  readonly #measurements = new Measurements();
  #latest?: RollCall;
  /** Those whose answers to the latest roll call have been used. Undefined while it is under way. */
  #used?: Set<Device>;
  #calling?: Promise<void>;
  #short?: ShortCall;
  /** Fits are made one after another, so that a later one is never overwritten. */
  #fitting: Promise<unknown> = Promise.resolve();
  #shown?: { key: string; map: Promise<LobbyMap> };

  constructor(lobby: Lobby, calculate: Calculate) {
    this.calculate = calculate;
    this.lobby = lobby;
    this.log = new DecisionLog(lobby.clock);
    lobby.on('rollCall', (device, answer) => this.#take(device, answer));
    lobby.on('connect', (device) => {
      this.#latest?.invite(device);
      this.#short?.invite(device);
      device.link?.send('linkTrouble', this.troubleOf(device) ?? null);
    });
    lobby.on('device', (device) => {
      if (lobby.has(device)) return;
      this.#measurements.forget(device);
      this.seating.forget(device);
    });
  }

  get state(): RoomFacts['rollCall'] {
    if (this.#calling) return 'running';
    const { soundDevices, sound, clock } = this.lobby;
    const isFresh = (device: Device) => {
      const measurement = this.#measurements.of(device, sound);
      if (!measurement || measurement.hasBecome) return false;
      return (
        measurement.sound.volume === sound.volume && clock.nowMs() - measurement.atMs < FRESH_MS
      );
    };
    const rollCalls = new Set(
      soundDevices.map((device) => this.#measurements.of(device, sound)?.call),
    );
    return rollCalls.size === 1 && soundDevices.every(isFresh) ? 'done' : 'due';
  }

  /** The devices that are ready for sound, and measured as they are now. */
  get measured(): Device[] {
    return this.lobby.soundDevices.filter((device) => this.knows(device));
  }

  /** Those who called in the latest roll call, and whose answers are on their way or not yet used. */
  get awaited(): Device[] {
    const { callers = [], reports = [], awaited = [] } = this.#latest ?? {};
    const unused = callers.filter(({ device }, at) => reports[at] && !this.#used?.has(device));
    return [...awaited, ...unused.map(({ device }) => device)];
  }

  /** Undefined unless the device is measured as it is now. */
  of(device: Device): DeviceCalibration | undefined {
    return this.#measurements.of(device, this.lobby.sound)?.found;
  }

  /** Why it is too faint to take part, by the latest call. */
  troubleOf(device: Device): LinkTrouble | undefined {
    return this.#troubles.get(device);
  }

  knows(device: Device): boolean {
    return this.of(device) !== undefined;
  }

  /**
   * Those of `devices` that have been in a roll call with each of `others`, and with each other. In open
   * air only these can play together, since nobody could say whether any other two are neighbours.
   */
  acquainted(devices: readonly Device[], others: readonly Device[] = []): Device[] {
    const { sound } = this.lobby;
    const measuredAtMs = (device: Device) => this.#measurements.of(device, sound)?.atMs ?? 0;
    const kept = new Set(others);
    for (const device of [...devices].sort((a, b) => measuredAtMs(b) - measuredAtMs(a))) {
      if ([...kept].every((other) => this.#measurements.haveMet(device, other))) kept.add(device);
    }
    return devices.filter((device) => kept.has(device));
  }

  /** In the order given. A node that was never measured has a fault and no links. */
  calibrationOf(nodes: readonly RoomNode[]): Fitted {
    const devices = nodes.map(({ device }) => device);
    const sharing = devices.map((device) => ({
      device: devices.indexOf(device),
      nodes: device.nodes.length,
    }));
    const positions = nodes.map((node) => this.seating.of(node) ?? null);
    const whole = { ...this.#measurements.ofAll(devices, this.lobby.sound), positions };
    return { ...sharedOut(whole, sharing), stretchDb: this.stretchDb };
  }

  /** Takes a device's word on its turn-around, and says whether that is news. */
  retime(device: Device, claimedMs: number): boolean {
    const news = this.#measurements.retime(device, claimedMs);
    if (news) this.lobby.emit('change');
    return news;
  }

  /** Its turn-around has grown since it was measured. */
  hasSlowed(device: Device): boolean {
    return this.#measurements.of(device, this.lobby.sound)?.hasBecome === 'slower';
  }

  describe(node: RoomNode): NodeSummary {
    const { name, emblem, device } = node;
    const summary = { name, emblem, ...device.summary, position: this.seating.of(node) };
    const found = this.of(device);
    if (!found) return summary;
    const { inputMs, outputMs, turnAroundMs, duplex, gainDropDb } = found;
    const measured = { latencyMs: inputMs + outputMs, turnAroundMs, duplex, gainDropDb };
    const linkTrouble = this.troubleOf(device);
    const doubtfulSeat = this.seating.wasDragged(device) ? undefined : found.doubtfulSeat;
    return { ...summary, linkTrouble, doubtfulSeat, health: { ...summary.health, ...measured } };
  }

  /** The links that the measured devices would have, with the room's settings. */
  async map(): Promise<LobbyMap> {
    const { settings, nearest } = this.lobby;
    const { reach } = settings;
    const nodes = nodesOf(this.measured);
    if (nodes.length === 0) return undefined;
    const names = nodes.map(({ name }) => name);
    const versions = [this.#measurements.version, this.seating.version];
    const key = JSON.stringify([versions, reach, nearest, names]);
    if (this.#shown?.key !== key) {
      const map = this.calculate('lobbyMap', names, this.calibrationOf(nodes), { reach, nearest });
      this.#shown = { key, map };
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
   * Measures a few devices while a run goes on, and gives those of which it has found something.
   * Undefined if it was called off, as any other call does.
   */
  async callBriefly(order: ShortCallOrder): Promise<ReadonlySet<Device> | undefined> {
    this.callOffShortCall();
    const others = this.measured.filter((device) => !order.newcomers.includes(device));
    const devices = [...order.newcomers, ...others];
    const known = this.#calibrationOfDevices(devices);
    const { turns } = this.seating;
    this.#short = new ShortCall(this.lobby, this.calculate, order, others, known);
    const found = await this.#short.measure();
    // If the host has turned the map meanwhile, the new seats do not lie on it.
    if (!found || turns !== this.seating.turns) return undefined;

    const { rollCall, raw, short, calibration, taken } = found;
    if (this.calls.length < MOST_KEPT_CALLS) this.calls.push({ devices, raw, short });
    for (const [at, { device }] of rollCall.callers.entries()) {
      const isPlaced =
        taken.has(device) || (calibration.moved.includes(at) && this.lobby.has(device));
      if (isPlaced) this.seating.place(device, calibration.positions[at] ?? null);
    }
    this.#measurements.adopt(rollCall, calibration, taken, this.lobby.clock.nowMs());
    this.#review(taken);
    return taken;
  }

  callOffShortCall(): void {
    this.#short?.callOff();
    this.#short = undefined;
  }

  /** If most devices give no report, the network was out, and is given one more chance. */
  async #callUntilHeard(): Promise<void> {
    const { lobby } = this;
    this.callOffShortCall();
    if (lobby.soundDevices.length === 0) {
      throw new Refusal(409, 'No node is ready for a roll call. Have phones join first.');
    }
    const { callers, reports } = await this.#callOnce();
    const unheard = callers.filter(
      ({ device }, at) => !reports[at] && lobby.isReadyForSound(device),
    );
    if (2 * unheard.length > callers.length) await this.#callOnce();
  }

  async #callOnce(): Promise<RollCall> {
    const rollCall: RollCall = new RollCall(this.lobby, this.lobby.soundDevices, {
      onProgress: (reports) => void this.#inTurn(() => this.#showFormingMap(rollCall, reports)),
    });
    this.log.add('roll-call', this.lobby.soundDevices);
    this.calls = [];
    this.#latest = rollCall;
    this.#used = undefined;
    await rollCall.answered();
    this.#used = new Set();
    await this.#inTurn(() => this.#useNewAnswers());
    return rollCall;
  }

  #take(device: Device, answer: NodeMessage<'rollCall'>): void {
    this.#short?.take(device, answer);
    const isNew = this.#latest?.take(device, answer);
    if (isNew && this.#used) void this.#inTurn(() => this.#useNewAnswers());
  }

  #inTurn(fit: () => Promise<void>): Promise<void> {
    const done = this.#fitting.then(fit);
    this.#fitting = done.catch(() => {});
    return done;
  }

  async #fit({ plan, callers }: RollCall, reports: Reports) {
    const selfTests = callers.map(({ device, selfTest }) => ({
      ...selfTest,
      shared: device.nodes.length > 1,
    }));
    const raw = { plan, selfTests, reports };
    this.calls[0] = { devices: callers.map(({ device }) => device), raw };
    const calibration = await this.calculate('calibrate', raw);
    const present = [...callers.entries()].filter(([, { device }]) => this.lobby.has(device));
    const map = new Map(
      present.map(([at, { device }]) => [device, calibration.positions[at] ?? null]),
    );
    return { calibration, map };
  }

  /** A map that is still forming takes nobody off. */
  async #showFormingMap(rollCall: RollCall, reports: Reports): Promise<void> {
    // Once every answer is in, a map of fewer would only keep the whole one waiting.
    if (this.#used) return;
    const { map } = await this.#fit(rollCall, reports);
    const placed = [...map.keys()].filter((device) => map.get(device));
    this.seating.adopt(map, placed);
    this.lobby.emit('change');
  }

  /** An answer that is missing says nothing of a device, which keeps whatever was known of it. */
  async #useNewAnswers(): Promise<void> {
    const rollCall = this.#latest!;
    const used = this.#used;
    const { callers, reports } = rollCall;
    const fresh = callers.filter(({ device }, at) => reports[at] && used && !used.has(device));
    if (fresh.length === 0) return;

    const { calibration, map } = await this.#fit(rollCall, reports);
    for (const { device } of fresh) used!.add(device);
    const taken = new Set(fresh.map(({ device }) => device).filter((device) => map.has(device)));
    this.seating.adopt(map, taken);
    this.#measurements.adopt(rollCall, calibration, taken, this.lobby.clock.nowMs());
    for (const [at, { device, epoch }] of callers.entries()) {
      if (!taken.has(device) || calibration.devices[at]!.fault !== 'silent-speaker') continue;
      this.#measurements.forget(device);
      if (device.epoch === epoch) device.link?.send('fault', 'silent-speaker');
    }
    this.#review(taken);
  }

  /** Of whole devices, whatever nodes they carry. */
  #calibrationOfDevices(devices: readonly Device[]): Calibration {
    const positions = devices.map((device) => this.seating.ofDevice(device) ?? null);
    return { ...this.#measurements.ofAll(devices, this.lobby.sound), positions };
  }

  /** Fits the beep to what has been found of `taken`, and tells everyone. */
  #review(taken: ReadonlySet<Device>): void {
    const { measured } = this;
    const mostDb = mostStretchDb(this.lobby.sound.profile);
    const { stretchDb, troubles } = fitBeep(this.#calibrationOfDevices(measured), mostDb);
    this.stretchDb = stretchDb;
    for (const [at, device] of measured.entries()) {
      if (troubles[at] === this.troubleOf(device)) continue;
      this.#troubles.set(device, troubles[at]);
      this.log.add(troubles[at] ? 'found-faint' : 'found-audible', [device], troubles[at]);
      device.link?.send('linkTrouble', troubles[at] ?? null);
    }
    this.lobby.emit('measured', taken);
    this.lobby.emit('change');
  }
}
