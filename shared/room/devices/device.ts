import { BACK_WITHIN_MS } from '../../limits.ts';
import { FAULTS, type Fault } from '../../protocol/faults.ts';
import type { Identity, NodeMessage, ServerToNode } from '../../protocol/node-events.ts';
import type { NodeStatus, NodeSummary } from '../../protocol/room-view.ts';

/** The way to a node: a socket, or a bot in this process. */
export interface NodeLink {
  readonly transport: string;
  send<Event extends keyof ServerToNode>(
    event: Event,
    ...message: Parameters<ServerToNode[Event]>
  ): void;
  close(): void;
}

/** A node as the room knows it. It outlasts any one connection. */
export class RoomNode implements Identity {
  readonly name: string;
  readonly emblem: string;
  readonly bot: boolean;
  /** A bot that fills an empty place in one run's graph, and leaves with that run. */
  guest = false;
  /** The nodes that its page carries, itself included. They share a connection, a speaker and a microphone. */
  pageNodes: readonly RoomNode[] = [this];
  link?: NodeLink;
  /** What the node last said of itself. */
  said?: NodeMessage<'status'>;
  /** Every fault that it has had. */
  readonly faults = new Set<Fault>();
  /** Nothing has come from it lately, whatever its socket claims. */
  quiet = false;
  heardFromMs: number;

  constructor({ name, emblem }: Identity, bot: boolean, nowMs: number) {
    this.name = name;
    this.emblem = emblem;
    this.bot = bot;
    this.heardFromMs = nowMs;
  }

  /** The first node of its page. In a roll call or a study, that one stands for the device. */
  get lead(): RoomNode {
    return this.pageNodes[0]!;
  }

  get epoch(): string | undefined {
    return this.said?.epoch;
  }

  get selfTest() {
    return this.said?.condition.status === 'ready' ? this.said.condition.selfTest : undefined;
  }

  get status(): NodeStatus {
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
    const { status } = this;
    return this.bot || (this.said !== undefined && status !== 'away' && status !== 'muted');
  }

  get summary(): NodeSummary {
    const { name, emblem, status, said, selfTest } = this;
    const fault = said?.condition.status === 'failed' ? said.condition.fault : undefined;
    return {
      name,
      emblem,
      status,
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

/** One node for each device among these. */
export function leadsOf(nodes: readonly RoomNode[]): RoomNode[] {
  return [...new Set(nodes.map(({ lead }) => lead))];
}
