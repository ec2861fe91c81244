import { randomUUID } from 'node:crypto';
import type { Namespace, Socket } from 'socket.io';
import { LIMITS } from '../../../shared/limits.ts';
import {
  helloSchema,
  type NodeMessage,
  type NodeToServer,
  nodeMessageSchemas,
  type ServerToNode,
} from '../../../shared/protocol/node-events.ts';
import { Refusal } from '../../../shared/refusal.ts';
import type { Keys } from '../../room/keys.ts';
import type { Lobby } from '../../room/nodes/lobby.ts';
import type { NodeLink, RoomNode } from '../../room/nodes/room-node.ts';
import { serverNowMs } from '../../runtime/clock.ts';
import { TokenBucket } from '../network/token-bucket.ts';
import { CodeCheck } from './code-check.ts';

/** What lets a page come back as the same node. */
interface Session {
  node: RoomNode;
  token: string;
  page: string;
}

type NodeSocket = Socket<NodeToServer, ServerToNode, never, { session: Session }>;

/** A node sends one report a slot, and 35 pings a second at most. */
const MESSAGES = { burst: 2000, perSecond: 300 };
/** Each change of status may cost the room a roll call, or the recording a line. */
const STATUSES = { burst: 40, perSecond: 2 };
const STILL_THERE_WITHIN_MS = 1000;

export function serveNodes(
  namespace: Namespace<NodeToServer, ServerToNode, never, { session: Session }>,
  { lobby, keys, build }: { lobby: Lobby; keys: Keys; build: string },
): void {
  const codeCheck = new CodeCheck(keys);
  const sessions = new Map<string | undefined, Session>();
  const tokens = new WeakMap<RoomNode, string>();
  lobby.on('node', (node) => {
    if (!lobby.has(node)) sessions.delete(tokens.get(node));
  });

  async function sessionFor({ handshake }: NodeSocket): Promise<Session> {
    const { data: hello } = helloSchema.safeParse(handshake.auth);
    if (!hello) {
      throw new Refusal(
        403,
        `This link is malformed. A name has at most ${LIMITS.nameLength} characters.`,
      );
    }
    const known = sessions.get(hello.token);
    if (known && (known.page === hello.page || !(await answers(known.node)))) {
      return Object.assign(known, { page: hello.page });
    }
    codeCheck.check(hello, handshake.address);
    if (lobby.settings.locked) throw new Refusal(403, 'The host has locked the room.');
    const session = { node: lobby.admit(hello.name), token: randomUUID(), page: hello.page };
    sessions.set(session.token, session);
    tokens.set(session.node, session.token);
    return session;
  }

  namespace.use((socket, next) => {
    sessionFor(socket).then(
      (session) => {
        socket.data.session = session;
        next();
      },
      (error) => next(Object.assign(error, { data: { wrongCode: error.status === 401 } })),
    );
  });
  namespace.on('connection', (socket) => {
    const { node, token } = socket.data.session;
    socket.emit('welcome', { name: node.name, emblem: node.emblem, token, build });
    handleMessages(socket, node, lobby);
  });
}

/** A duplicated tab copies the token, and the original still answers. After a reload it does not. */
function answers({ link }: RoomNode): Promise<boolean> {
  return new Promise((resolve) => {
    if (!link) return resolve(false);
    link.send('stillThere', () => resolve(true));
    setTimeout(resolve, STILL_THERE_WITHIN_MS, false);
  });
}

function handleMessages(socket: NodeSocket, node: RoomNode, lobby: Lobby): void {
  const link: NodeLink = {
    get transport() {
      return socket.conn.transport.name;
    },
    send: (event, ...message) => void socket.emit(event, ...(message as never)),
    close: () => socket.disconnect(true),
  };
  const messages = new TokenBucket(MESSAGES.burst, MESSAGES.perSecond);
  const statuses = new TokenBucket(STATUSES.burst, STATUSES.perSecond);

  function on<Name extends keyof typeof nodeMessageSchemas>(
    name: Name,
    take: (message: NodeMessage<Name>) => void,
  ) {
    (socket as Socket).on(name as string, (message: unknown) => {
      const parsed = nodeMessageSchemas[name].safeParse(message);
      if (parsed.success) take(parsed.data as NodeMessage<Name>);
      else lobby.remove(node, `This page sent a malformed "${name}" message. Reload it.`);
    });
  }

  socket.use(([name], next) => {
    if (node.link !== link) return;
    if (!messages.take() || (name === 'status' && !statuses.take())) {
      return lobby.remove(node, 'This page sent too many messages. Reload it.');
    }
    lobby.heardFrom(node);
    next();
  });
  socket.on('clock', (answer) => typeof answer === 'function' && answer(serverNowMs()));
  on('status', (said) => lobby.update(node, said));
  on('reports', (reports) => lobby.emit('reports', node, reports));
  on('rollCall', (answer) => lobby.emit('rollCall', node, answer));
  on('sounding', (answer) => lobby.emit('sounding', node, answer));
  on('algorithmFault', (fault) => lobby.emit('algorithmFault', node, fault));
  on('leave', () => lobby.remove(node));
  socket.on('disconnect', () => lobby.disconnect(node, link));
  lobby.connect(node, link);
}
