import { BACK_WITHIN_MS } from '../../limits.ts';
import { FAULTS, type Fault } from '../../protocol/faults.ts';
import type { Identity, NodeMessage, ServerToNode } from '../../protocol/node-events.ts';
import type { NodeStatus, NodeSummary } from '../../protocol/room-view.ts';

/** The way to a device: a socket, or a bot in this process. */
export interface Link {
  readonly transport: string;
  send<Event extends keyof ServerToNode>(
    event: Event,
    ...message: Parameters<ServerToNode[Event]>
  ): void;
  close(): void;
}

/** What runs an algorithm. Most devices carry one. */
export interface RoomNode extends Identity {
  readonly device: Device;
}

/** A page or a bot, as the room knows it. It outlasts any one connection. */
export class Device {
  /** They share its link, its speaker and its microphone. */
  readonly nodes: readonly RoomNode[];
  readonly bot: boolean;
  /** A bot that fills an empty place in one run's graph, and leaves with that run. */
  guest = false;
  link?: Link;
  /** What it last said of itself. */
  said?: NodeMessage<'status'>;
  /** Every fault that it has had. */
  readonly faults = new Set<Fault>();
  /** Nothing has come from it lately, whatever its socket claims. */
  quiet = false;
  heardFromMs: number;

  constructor(identities: readonly Identity[], bot: boolean, nowMs: number) {
    this.nodes = identities.map((identity) => ({ ...identity, device: this }));
    this.bot = bot;
    this.heardFromMs = nowMs;
  }

  /** That of its first node. */
  get name(): string {
    return this.nodes[0]!.name;
  }

  get epoch(): string | undefined {
    return this.said?.epoch;
  }

  get selfTest() {
    return this.said?.condition.status === 'ready' ? this.said.condition.selfTest : undefined;
  }

  /** What it can do, whatever run is on. */
  get readiness(): NodeStatus {
    if (this.bot) return 'bot';
    if (this.outOfTouch) return 'away';
    return this.said?.condition.status ?? 'testing';
  }

  /** The server does not hear from it. By sound it may well be playing on. */
  get outOfTouch(): boolean {
    return !this.link || this.quiet;
  }

  /** It has been silent for longer than a stall of its network explains. */
  isOverdue(nowMs: number): boolean {
    return nowMs - this.heardFromMs >= BACK_WITHIN_MS;
  }

  /** It has said that it has no working audio, and so is silent. */
  get withoutAudio(): boolean {
    return this.selfTest === undefined;
  }

  /** It can take part in a run on the simulated medium. */
  get canSimulate(): boolean {
    const { readiness } = this;
    return this.bot || (this.said !== undefined && readiness !== 'away' && readiness !== 'muted');
  }

  get summary(): Omit<NodeSummary, keyof Identity> {
    const { said, selfTest } = this;
    const fault = said?.condition.status === 'failed' ? said.condition.fault : undefined;
    return {
      status: this.readiness,
      fault,
      message: fault && FAULTS[fault].what,
      health: {
        browser: said?.browser,
        transport: this.link?.transport,
        sampleRate: said?.sampleRate,
        voiceProcessing: said?.voiceProcessing,
        clockBoundMs: said?.clockBoundMs,
        latencyMs: selfTest?.roundTripMs,
        maxVolume: selfTest?.maxVolume,
        levelDb: selfTest?.levelDb,
        noiseDb: selfTest?.noiseDb,
      },
    };
  }
}

export function devicesOf(nodes: readonly RoomNode[]): Device[] {
  return [...new Set(nodes.map(({ device }) => device))];
}

export function nodesOf(devices: readonly Device[]): RoomNode[] {
  return devices.flatMap(({ nodes }) => nodes);
}

/** Sends what concerns one node. A device's further nodes get it by way of the first. */
export function tell<Event extends 'run' | 'slot'>(
  node: RoomNode,
  event: Event,
  ...message: Parameters<ServerToNode[Event]>
): void {
  const { link, nodes } = node.device;
  const companion = nodes.indexOf(node) - 1;
  if (companion < 0) link?.send(event, ...message);
  else link?.send('toCompanion', { companion, event, message: message[0] });
}
