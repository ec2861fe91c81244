import { EventEmitter } from 'eventemitter3';
import { type Cancel, every, type ServerClock, waitUntil } from '../../clock/clock.ts';
import { AWAY_AFTER_MS, BACK_WITHIN_MS, LIMITS } from '../../limits.ts';
import type { NodeMessage } from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import type { Sound } from '../../sound/beep/profile.ts';
import { type Profile, profiles } from '../../sound/beep/profile.ts';
import { suggestedNearest } from '../survey/links/neighbours.ts';
import { botLink } from './bot.ts';
import { leadsOf, type NodeLink, RoomNode } from './device.ts';
import { newIdentity } from './names.ts';
import type { AlgorithmCatalog, RoomPlatform } from './platform.ts';
import type { RoomSettings } from './settings.ts';

/** A node that stays disconnected this long loses its name and its place in the list, unless it is in a run. */
const FORGOTTEN_AFTER_MS = 120_000;
const SWEEP_MS = 250;

interface LobbyEvents {
  /** A roll call has found something new of these nodes. */
  measured: [Iterable<RoomNode>];
  /** Something that the dashboard shows has changed. */
  change: [];
  /** A node came, went, or changed its status. */
  node: [RoomNode];
  /** A node has a new connection, and knows nothing yet. */
  connect: [RoomNode];
  reports: [RoomNode, NodeMessage<'reports'>];
  briefed: [RoomNode, NodeMessage<'briefed'>];
  rollCall: [RoomNode, NodeMessage<'rollCall'>];
  algorithmFault: [RoomNode, NodeMessage<'algorithmFault'>];
  sounding: [RoomNode, NodeMessage<'sounding'>];
}

/** Who is here, and the host's settings. */
export class Lobby extends EventEmitter<LobbyEvents> {
  readonly settings: RoomSettings = {
    locked: false,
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

  /** The nodes that can take part by sound. */
  get soundNodes(): RoomNode[] {
    return this.nodes.filter((node) => this.isReadyForSound(node));
  }

  /** One of those for each device. */
  get soundLeads(): RoomNode[] {
    return leadsOf(this.soundNodes);
  }

  /** The K of the `near:K` that the dashboard offers. */
  get nearest(): number {
    return this.settings.nearest ?? suggestedNearest(this.#nodes.size);
  }

  get sound(): Sound {
    return { profile: this.profiles.get(this.settings.profile)!, volume: this.settings.volume };
  }

  has(node: RoomNode): boolean {
    return this.#nodes.get(node.name) === node;
  }

  /** A node that is out of touch still counts, for as long as a stall of its network may last. */
  isReadyForSound(node: RoomNode): boolean {
    return this.has(node) && !node.withoutAudio && !node.isOverdue(this.clock.nowMs());
  }

  find(name: string): RoomNode {
    const node = this.#nodes.get(name);
    if (!node) throw new Refusal(404, `No node is called "${name}". GET /room lists them.`);
    return node;
  }

  configure(changes: Partial<RoomSettings>): void {
    Object.assign(this.settings, changes);
    for (const node of this.#nodes.values()) node.link?.send('sound', this.sound);
    this.emit('change');
  }

  adoptProfile(profile: Profile): void {
    this.profiles.set(profile.name, profile);
    this.configure({ profile: profile.name });
  }

  /** Makes the nodes of one page, and gives the first. */
  admit(wish: string | undefined, { count = 1, bot = false } = {}): RoomNode {
    if (this.#nodes.size + count > LIMITS.nodes) {
      throw new Refusal(409, `The room is full: it holds ${LIMITS.nodes} nodes.`);
    }
    const listed = this.inRun().map(({ name }) => name);
    const nodes: RoomNode[] = [];
    while (nodes.length < count) {
      const node = new RoomNode(
        newIdentity(wish, this.nodes, { listed, bot }),
        bot,
        this.clock.nowMs(),
      );
      node.pageNodes = nodes;
      nodes.push(node);
      this.#nodes.set(node.name, node);
    }
    return nodes[0]!;
  }

  addBot(name?: string): RoomNode {
    const bot = this.admit(name, { bot: true });
    this.connect(
      bot,
      botLink(this.algorithms.all, {
        report: (message) => this.emit('reports', bot, message),
        fail: (fault) => this.emit('algorithmFault', bot, fault),
      }),
    );
    return bot;
  }

  /** A bot that fills an empty place in one run's graph. */
  addGuest(name: string): RoomNode {
    const bot = this.addBot(name);
    bot.guest = true;
    return bot;
  }

  setBotCount(count: number): void {
    const bots = this.nodes.filter(({ bot, guest }) => bot && !guest);
    for (const bot of bots.slice(count)) this.remove(bot);
    for (let made = bots.length; made < count; made++) this.addBot();
  }

  connect(node: RoomNode, link: NodeLink): void {
    const old = node.link;
    node.link = link;
    old?.close();
    this.heardFrom(node);
    link.send('sound', this.sound);
    this.#offerAlgorithms(node);
    this.emit('connect', node);
    this.announce(node);
  }

  disconnect(node: RoomNode, link: NodeLink): void {
    if (node.link !== link) return;
    node.link = undefined;
    this.announce(node);
  }

  heardFrom(node: RoomNode): void {
    node.heardFromMs = this.clock.nowMs();
    if (!node.quiet) return;
    node.quiet = false;
    this.announce(node);
  }

  update(node: RoomNode, said: NodeMessage<'status'>): void {
    const news = said.epoch !== node.epoch || said.condition.status !== node.said?.condition.status;
    node.said = said;
    if (said.condition.status === 'failed') node.faults.add(said.condition.fault);
    if (news) this.announce(node);
    else this.emit('change');
  }

  /** The other nodes of its page go with it. */
  remove(node: RoomNode, reason?: string): void {
    if (!this.has(node)) return;
    const { link } = node.lead;
    for (const one of node.pageNodes) {
      this.#nodes.delete(one.name);
      one.link = undefined;
    }
    if (reason) link?.send('dismissed', reason);
    link?.close();
    for (const one of node.pageNodes) this.announce(one);
  }

  announce(node: RoomNode): void {
    this.emit('node', node);
    this.emit('change');
  }

  /** After an outage: gives those of the nodes that are out of touch a while to come back. */
  async awaitReturn(nodes: readonly RoomNode[]): Promise<void> {
    const isAwaited = (node: RoomNode) => this.isReadyForSound(node) && node.outOfTouch;
    await waitUntil(this.clock, () => !nodes.some(isAwaited), BACK_WITHIN_MS);
  }

  /** Call it when the host's own algorithms have changed, so that phones load them ahead of a run. */
  offerAlgorithms(): void {
    for (const node of this.#nodes.values()) this.#offerAlgorithms(node);
    this.emit('change');
  }

  close(): void {
    this.#stopSweeping();
  }

  #offerAlgorithms({ link }: RoomNode): void {
    const hashes = this.algorithms.own.map(({ source }) => source.hash);
    if (hashes.length > 0) link?.send('algorithms', hashes);
  }

  #sweep(): void {
    const nowMs = this.clock.nowMs();
    // If this process stalled, the nodes' messages are still queued: their silence means nothing.
    const stalled = nowMs - this.#sweptMs > 2 * SWEEP_MS;
    this.#sweptMs = nowMs;
    if (stalled) return;
    const inRun = new Set(this.inRun().map(({ lead }) => lead));
    for (const node of this.#nodes.values()) {
      const quietMs = node.bot ? 0 : nowMs - node.heardFromMs;
      if (quietMs > FORGOTTEN_AFTER_MS && !node.link && !inRun.has(node.lead)) this.remove(node);
      else if (quietMs > AWAY_AFTER_MS && !node.quiet) {
        node.quiet = true;
        this.announce(node);
      }
    }
  }
}
