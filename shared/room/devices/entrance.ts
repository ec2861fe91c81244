import { TokenBucket } from '../../clock/token-bucket.ts';
import { LIMITS } from '../../limits.ts';
import { isMadeUp } from '../../protocol/emblem.ts';
import {
  companionMessageSchema,
  helloSchema,
  type NodeMessage,
  nodeMessageSchemas,
} from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import { type Arrival, crowdAmong } from './crowd.ts';
import type { Device, Link, RoomNode } from './device.ts';
import type { Lobby } from './lobby.ts';

/** A page sends one report a slot for each of its nodes, and 35 pings a second at most. */
const MESSAGES = { burst: 2000, perSecond: 300 };
/** Each change of status may cost the recording a line. */
const STATUSES = { burst: 40, perSecond: 2 };
const STILL_THERE_WITHIN_MS = 1000;

type MessageName = keyof typeof nodeMessageSchemas;
const MESSAGE_NAMES: unknown[] = Object.keys(nodeMessageSchemas);

/** What lets a page come back as the same device. */
export interface Session extends Arrival {
  token: string;
  page: string;
}

/** The room's end of one connection. Whatever carries the messages calls these. */
export interface Inbox {
  receive(name: unknown, message: unknown): void;
  disconnected(): void;
}

/** Lets pages in as nodes, and checks what they send before the room sees it. */
export class Entrance {
  readonly #lobby: Lobby;
  readonly #sessions = new Map<string | undefined, Session>();
  readonly #tokens = new WeakMap<Device, string>();
  /** The tokens of pages that were in the locked room before a restart. Each lets one page back in. */
  readonly expected = new Set<string | undefined>();

  constructor(lobby: Lobby) {
    this.#lobby = lobby;
    lobby.on('device', (device) => {
      if (!lobby.has(device)) this.#sessions.delete(this.#tokens.get(device));
    });
  }

  /** Of every page that may enter while the room is locked. */
  get tokens(): string[] {
    return [...this.#sessions.keys(), ...this.expected] as string[];
  }

  get crowd(): Device[] {
    return crowdAmong([...this.#sessions.values()]);
  }

  clearCrowd(): void {
    const reason =
      'The host has cleared a crowd from the room. If you are in the hall, join again.';
    for (const device of this.crowd) this.#lobby.remove(device, reason);
  }

  /** Throws a Refusal. So does `checkCode`, which is asked about every page that is not yet known. */
  async admit(greeting: unknown, checkCode: () => void, address = ''): Promise<Session> {
    const { data: hello } = helloSchema.safeParse(greeting);
    if (!hello) {
      throw new Refusal(
        403,
        `This link is malformed. A name has at most ${LIMITS.nameLength} characters, and "nodes" is a whole number from 1 to ${LIMITS.nodesOnPage}.`,
      );
    }
    const { nodes: count = 1 } = hello;
    const known = this.#sessions.get(hello.token);
    if (known && (known.page === hello.page || !(await this.#answers(known.device)))) {
      known.page = hello.page;
      if (known.device.nodes.length === count) return known;
      // The page was loaded again with another number of nodes.
      this.#lobby.remove(known.device);
    }
    checkCode();
    // A page whose welcome was lost has no token, and would else join a second time.
    const unwelcomed = [...this.#sessions.values()].find(({ page }) => page === hello.page);
    if (unwelcomed) return unwelcomed;
    const lobby = this.#lobby;
    const wasIn = this.expected.delete(hello.token);
    if (lobby.settings.locked && !wasIn) throw new Refusal(403, 'The host has locked the room.');
    this.#makeRoomFor(count);
    // A page that remembers a name of our making, which another now has, is better off with a fresh one.
    const isOutdated =
      hello.token !== undefined &&
      isMadeUp(hello.name ?? '') &&
      lobby.nodes.some(({ name }) => name === hello.name);
    const device = lobby.admit(isOutdated ? undefined : hello.name, { count });
    const arrival = { device, address, atMs: lobby.clock.nowMs() };
    const session = { ...arrival, token: lobby.platform.drawToken(), page: hello.page };
    this.#sessions.set(session.token, session);
    this.#tokens.set(device, session.token);
    return session;
  }

  connect({ device, token }: Session, link: Link): Inbox {
    const lobby = this.#lobby;
    const { clock, build } = lobby.platform;
    const messages = new TokenBucket(clock, MESSAGES);
    const statuses = new TokenBucket(clock, STATUSES);
    const [first, ...companions] = device.nodes.map(({ name, emblem }) => ({ name, emblem }));
    link.send('welcome', { ...first!, companions, token, build });
    lobby.connect(device, link);
    return {
      receive: (name, message) => {
        if (device.link !== link) return;
        if (!messages.take() || (name === 'status' && !statuses.take())) {
          lobby.remove(device, 'This page sent too many messages. Reload it.');
          return;
        }
        lobby.heardFrom(device);
        if (name === 'clock' && typeof message === 'function') message(clock.nowMs());
        if (MESSAGE_NAMES.includes(name))
          this.#take(device.nodes[0]!, name as MessageName, message);
        if (name === 'fromCompanion') this.#unwrap(device, message);
      },
      disconnected: () => lobby.disconnect(device, link),
    };
  }

  /** In a full room, a crowd gives way, and so do pages that have gone. */
  #makeRoomFor(count: number): void {
    const lobby = this.#lobby;
    const isFull = () => lobby.nodes.length + count > LIMITS.nodes;
    if (!isFull()) return;
    const gone = lobby.devices.filter(
      (device) => !device.link && device.isOverdue(lobby.clock.nowMs()),
    );
    const { crowd } = this;
    // An honest phone that has come with a crowd is in touch, and among its newest.
    for (const device of [...crowd.filter(({ outOfTouch }) => outOfTouch), ...gone, ...crowd]) {
      if (isFull()) lobby.remove(device, 'The room is full. Join again.');
      else return;
    }
  }

  #unwrap(device: Device, wrapped: unknown): void {
    const { data } = companionMessageSchema.safeParse(wrapped);
    const node = data && device.nodes[1 + data.companion];
    if (node) this.#take(node, data.name, data.message);
    else
      this.#lobby.remove(device, 'This page spoke for a node that it does not carry. Reload it.');
  }

  #take(node: RoomNode, name: MessageName, message: unknown): void {
    const lobby = this.#lobby;
    const { device } = node;
    const { success, data } = nodeMessageSchemas[name].safeParse(message);
    if (!success) lobby.remove(device, `This page sent a malformed "${name}" message. Reload it.`);
    else if (name === 'leave') lobby.remove(device);
    else if (name === 'status') lobby.update(device, data as NodeMessage<'status'>);
    else if (name === 'rollCall' || name === 'sounding') lobby.emit(name, device, data as never);
    else lobby.emit(name, node, data as never);
  }

  /** A duplicated tab copies the token, and the original still answers. After a reload it does not. */
  #answers({ link }: Device): Promise<boolean> {
    return new Promise((resolve) => {
      if (!link) return resolve(false);
      link.send('stillThere', () => resolve(true));
      this.#lobby.clock.after(STILL_THERE_WITHIN_MS, () => resolve(false));
    });
  }
}
