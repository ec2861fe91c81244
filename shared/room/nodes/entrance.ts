import { TokenBucket } from '../../clock/token-bucket.ts';
import { LIMITS } from '../../limits.ts';
import {
  type Hello,
  helloSchema,
  type NodeMessage,
  nodeMessageSchemas,
} from '../../protocol/node-events.ts';
import { Refusal } from '../../refusal.ts';
import type { Lobby } from './lobby.ts';
import type { NodeLink, RoomNode } from './room-node.ts';

/** A node sends one report a slot, and 35 pings a second at most. */
const MESSAGES = { burst: 2000, perSecond: 300 };
/** Each change of status may cost the recording a line. */
const STATUSES = { burst: 40, perSecond: 2 };
const STILL_THERE_WITHIN_MS = 1000;

type MessageName = keyof typeof nodeMessageSchemas;
const MESSAGE_NAMES: unknown[] = Object.keys(nodeMessageSchemas);

/** What lets a page come back as the same node. */
export interface Session {
  node: RoomNode;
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
  readonly #tokens = new WeakMap<RoomNode, string>();

  constructor(lobby: Lobby) {
    this.#lobby = lobby;
    lobby.on('node', (node) => {
      if (!lobby.has(node)) this.#sessions.delete(this.#tokens.get(node));
    });
  }

  /** Throws a Refusal. So does `checkCode`, which is asked about every page that is not yet known. */
  async admit(greeting: unknown, checkCode: (hello: Hello) => void): Promise<Session> {
    const { data: hello } = helloSchema.safeParse(greeting);
    if (!hello) {
      throw new Refusal(
        403,
        `This link is malformed. A name has at most ${LIMITS.nameLength} characters.`,
      );
    }
    const known = this.#sessions.get(hello.token);
    if (known && (known.page === hello.page || !(await this.#answers(known.node)))) {
      known.page = hello.page;
      return known;
    }
    checkCode(hello);
    // A page whose welcome was lost has no token, and would else join a second time.
    const unwelcomed = [...this.#sessions.values()].find(({ page }) => page === hello.page);
    if (unwelcomed) return unwelcomed;
    const lobby = this.#lobby;
    if (lobby.settings.locked) throw new Refusal(403, 'The host has locked the room.');
    const node = lobby.admit(hello.name);
    const session = { node, token: lobby.platform.drawToken(), page: hello.page };
    this.#sessions.set(session.token, session);
    this.#tokens.set(node, session.token);
    return session;
  }

  connect({ node, token }: Session, link: NodeLink): Inbox {
    const lobby = this.#lobby;
    const { clock, build } = lobby.platform;
    const messages = new TokenBucket(clock, MESSAGES);
    const statuses = new TokenBucket(clock, STATUSES);
    link.send('welcome', { name: node.name, emblem: node.emblem, token, build });
    lobby.connect(node, link);
    return {
      receive: (name, message) => {
        if (node.link !== link) return;
        if (!messages.take() || (name === 'status' && !statuses.take())) {
          lobby.remove(node, 'This page sent too many messages. Reload it.');
          return;
        }
        lobby.heardFrom(node);
        if (name === 'clock' && typeof message === 'function') message(clock.nowMs());
        if (MESSAGE_NAMES.includes(name)) this.#take(node, name as MessageName, message);
      },
      disconnected: () => lobby.disconnect(node, link),
    };
  }

  #take(node: RoomNode, name: MessageName, message: unknown): void {
    const lobby = this.#lobby;
    const { success, data } = nodeMessageSchemas[name].safeParse(message);
    if (!success) lobby.remove(node, `This page sent a malformed "${name}" message. Reload it.`);
    else if (name === 'leave') lobby.remove(node);
    else if (name === 'status') lobby.update(node, data as NodeMessage<'status'>);
    else lobby.emit(name, node, data as never);
  }

  /** A duplicated tab copies the token, and the original still answers. After a reload it does not. */
  #answers({ link }: RoomNode): Promise<boolean> {
    return new Promise((resolve) => {
      if (!link) return resolve(false);
      link.send('stillThere', () => resolve(true));
      this.#lobby.clock.after(STILL_THERE_WITHIN_MS, () => resolve(false));
    });
  }
}
