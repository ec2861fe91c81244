import type { Namespace, Socket } from 'socket.io';
import type { NodeToServer, ServerToNode } from '../../../shared/protocol/node-events.ts';
import type { Session } from '../../../shared/room/devices/entrance.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { asMeant } from '../../state/keys.ts';
import type { Site } from '../site.ts';
import { CodeCheck } from './code-check.ts';
import { visitBy } from './visit.ts';

interface Admitted {
  room: HostedRoom;
  session: Session;
}

/** Carries messages between the phones' sockets and their rooms. */
export function serveNodes(
  namespace: Namespace<NodeToServer, ServerToNode, never, Admitted>,
  { rooms, doors }: Site,
): void {
  const codeCheck = new CodeCheck();

  async function admit(socket: Pick<Socket, 'conn' | 'handshake' | 'request'>): Promise<Admitted> {
    const { auth } = socket.handshake;
    const { address } = doors.visitorOf(socket.request);
    const offered = asMeant(typeof auth.code === 'string' ? auth.code : '');
    const keys = rooms.keysOf(rooms.areMany ? offered.split('-')[0] : undefined);
    const checkCode = () => codeCheck.check(offered, keys, address);
    if (!keys) checkCode();
    const room = await visitBy(socket, rooms, keys!.code);
    return { room, session: await room.liveRoom.entrance.admit(auth, checkCode, address) };
  }

  namespace.use((socket, next) => {
    admit(socket).then(
      (admitted) => {
        socket.data = admitted;
        next();
      },
      (error) => next(Object.assign(error, { data: { wrongCode: error.status === 401 } })),
    );
  });

  namespace.on('connection', (socket) => {
    const { room, session } = socket.data;
    room.contain(() => {
      const inbox = room.liveRoom.entrance.connect(session, {
        get transport() {
          return socket.conn.transport.name;
        },
        send: (event, ...message) => void socket.emit(event, ...(message as never)),
        close: () => socket.disconnect(true),
      });
      socket.onAny((name, message) => room.contain(() => inbox.receive(name, message)));
      socket.on('disconnect', () => room.contain(inbox.disconnected));
    });
  });
}
