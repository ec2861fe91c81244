import { EventEmitter } from 'eventemitter3';
import type { Medium } from '../../beeping/records/run-settings.ts';
import { type Cancel, every, type ServerClock, waitUntil } from '../../clock/clock.ts';
import { AWAY_AFTER_MS, BACK_WITHIN_MS, LIMITS } from '../../limits.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import type { Sound } from '../../sound/beep/profile.ts';
import { type Profile, profiles } from '../../sound/beep/profile.ts';
import { suggestedNearest } from '../survey/links/neighbours.ts';
import { botLink } from './bot.ts';
import { Device, devicesOf, type Link, type RoomNode } from './device.ts';
import { newIdentity } from './names.ts';
import type { AlgorithmCatalog, RoomPlatform } from './platform.ts';
import type { RoomSettings } from './settings.ts';

/** A device that stays disconnected this long loses its name and its place in the list, unless it is in a run. */
const FORGOTTEN_AFTER_MS = 120_000;
const SWEEP_MS = 250;

interface LobbyEvents {
  /** A roll call has found something new of these. */
  measured: [Iterable<Device>];
  /** Something that the dashboard shows has changed. */
  change: [];
  /** A device came, went, or changed its readiness. */
  device: [Device];
  /** A device has a new connection, and knows nothing yet. */
  connect: [Device];
  reports: [RoomNode, NodeMessage<'reports'>];
  briefed: [RoomNode, NodeMessage<'briefed'>];
  rollCall: [Device, NodeMessage<'rollCall'>];
  algorithmFault: [RoomNode, NodeMessage<'algorithmFault'>];
  sounding: [Device, NodeMessage<'sounding'>];
}

/** Who is here, and the host's settings. */
export class Lobby extends EventEmitter<LobbyEvents> {
  readonly settings: RoomSettings = {
    locked: false,
    hideNames: false,
    profile: 'audible',
    volume: 0.7,
    reach: 1,
    maxSlotMs: null,
  };
  /** Those that the host can choose from, by name. */
  readonly profiles = new Map<string, Profile>(Object.entries(profiles));
  readonly platform: RoomPlatform;
  readonly clock: ServerClock;
  readonly algorithms: AlgorithmCatalog;
  /** Those that the run under way lists, whether they are here or have left. */
  inRun: () => readonly RoomNode[] = () => [];
  readonly #nodes = new Map<string, RoomNode>();
  readonly #stopSweeping: Cancel;
  #sweptMs: number;

  constructor(platform: RoomPlatform) {
    super();
    this.platform = platform;
    this.clock = platform.clock;
    this.algorithms = platform.algorithms;
    this.#sweptMs = this.clock.nowMs();
    this.#stopSweeping = every(this.clock, SWEEP_MS, () => this.#sweep());
  }

  get nodes(): RoomNode[] {
    return [...this.#nodes.values()];
  }

  get devices(): Device[] {
    return devicesOf(this.nodes);
  }

  /** Those that can take part by sound. */
  get soundDevices(): Device[] {
    return this.devices.filter((device) => this.isReadyForSound(device));
  }

  /** The K of the `near:K` that the dashboard offers. */
  get nearest(): number {
    return this.settings.nearest ?? suggestedNearest(this.#nodes.size);
  }

  get sound(): Sound {
    return { profile: this.profiles.get(this.settings.profile)!, volume: this.settings.volume };
  }

  has(device: Device): boolean {
    return this.#nodes.get(device.name)?.device === device;
  }

  /** Those that would start a run on this medium. */
  readyFor(medium: Medium): Device[] {
    if (medium === 'acoustic') return this.soundDevices;
    return this.devices.filter(({ canSimulate, guest }) => canSimulate && !guest);
  }

  /** A device that is out of touch still counts, for as long as a stall of its network may last. */
  isReadyForSound(device: Device): boolean {
    return this.has(device) && !device.withoutAudio && !device.isOverdue(this.clock.nowMs());
  }

  find(name: string): RoomNode {
    const node = this.#nodes.get(name);
    if (!node)
      throw new Refusal(404, `No node is called "${name}". GET /room lists them.`, {
        kind: 'gone',
        what: 'node',
      });
    return node;
  }

  configure(changes: Partial<RoomSettings>): void {
    Object.assign(this.settings, changes);
    for (const { link } of this.devices) link?.send('sound', this.sound);
    this.emit('change');
  }

  adoptProfile(profile: Profile): void {
    this.profiles.set(profile.name, profile);
    this.configure({ profile: profile.name });
  }

  /** Makes a device with so many nodes. */
  admit(wish: string | undefined, { count = 1, bot = false } = {}): Device {
    if (this.#nodes.size + count > LIMITS.nodes) {
      throw new Refusal(409, `The room is full: it holds ${LIMITS.nodes} nodes.`);
    }
    const listed = this.inRun().map(({ name }) => name);
    const present = this.nodes.map(({ name, emblem, device }) => ({
      name,
      emblem,
      bot: device.bot,
    }));
    const identities = Array.from({ length: count }, () => {
      const identity = newIdentity(wish, present, { listed, bot });
      present.push({ ...identity, bot });
      return identity;
    });
    const device = new Device(identities, bot, this.clock.nowMs());
    for (const node of device.nodes) this.#nodes.set(node.name, node);
    return device;
  }

  addBot(name?: string): RoomNode {
    const bot = this.admit(name, { bot: true });
    const node = bot.nodes[0]!;
    this.connect(
      bot,
      botLink(this.algorithms.all, {
        report: (message) => this.emit('reports', node, message),
        fail: (fault) => this.emit('algorithmFault', node, fault),
      }),
    );
    return node;
  }

  /** A bot that fills an empty place in one run's graph. */
  addGuest(name: string): RoomNode {
    const node = this.addBot(name);
    node.device.guest = true;
    return node;
  }

  setBotCount(count: number): void {
    const bots = this.devices.filter(({ bot, guest }) => bot && !guest);
    for (const bot of bots.slice(count)) this.remove(bot);
    for (let made = bots.length; made < count; made++) this.addBot();
  }

  connect(device: Device, link: Link): void {
    const old = device.link;
    device.link = link;
    old?.close();
    this.heardFrom(device);
    link.send('sound', this.sound);
    this.#offerAlgorithms(device);
    this.emit('connect', device);
    this.#announce(device);
  }

  disconnect(device: Device, link: Link): void {
    if (device.link !== link) return;
    device.link = undefined;
    this.#announce(device);
  }

  heardFrom(device: Device): void {
    device.heardFromMs = this.clock.nowMs();
    if (!device.quiet) return;
    device.quiet = false;
    this.#announce(device);
  }

  update(device: Device, said: NodeMessage<'status'>): void {
    const { epoch, condition } = said;
    const news = epoch !== device.epoch || condition.status !== device.said?.condition.status;
    device.said = said;
    if (condition.status === 'failed') device.faults.add(condition.fault);
    if (news) this.#announce(device);
    else this.emit('change');
  }

  remove(device: Device, reason?: string): void {
    if (!this.has(device)) return;
    const { link } = device;
    for (const { name } of device.nodes) this.#nodes.delete(name);
    device.link = undefined;
    if (reason) link?.send('dismissed', reason);
    link?.close();
    this.#announce(device);
  }

  /** After an outage: gives those that are out of touch a while to come back. */
  async awaitReturn(devices: readonly Device[]): Promise<void> {
    const isAwaited = (device: Device) => this.isReadyForSound(device) && device.outOfTouch;
    await waitUntil(this.clock, () => !devices.some(isAwaited), BACK_WITHIN_MS);
  }

  /** Call it when the host's own algorithms have changed, so that phones load them ahead of a run. */
  offerAlgorithms(): void {
    for (const device of this.devices) this.#offerAlgorithms(device);
    this.emit('change');
  }

  close(): void {
    this.#stopSweeping();
  }

  #announce(device: Device): void {
    this.emit('device', device);
    this.emit('change');
  }

  #offerAlgorithms({ link }: Device): void {
    const hashes = this.algorithms.own.map(({ source }) => source.hash);
    if (hashes.length > 0) link?.send('algorithms', hashes);
  }

  #sweep(): void {
    const nowMs = this.clock.nowMs();
    // If this process stalled, the devices' messages are still queued: their silence means nothing.
    const stalled = nowMs - this.#sweptMs > 2 * SWEEP_MS;
    this.#sweptMs = nowMs;
    if (stalled) return;
    const inRun = new Set(devicesOf(this.inRun()));
    for (const device of this.devices) {
      const quietMs = device.bot ? 0 : nowMs - device.heardFromMs;
      if (quietMs > FORGOTTEN_AFTER_MS && !device.link && !inRun.has(device)) this.remove(device);
      else if (quietMs > AWAY_AFTER_MS && !device.quiet) {
        device.quiet = true;
        this.#announce(device);
      }
    }
  }
}
