import type { Namespace } from 'socket.io';
import type { NodeToServer, ServerToNode } from '../../../shared/protocol/node-events.ts';
import type { Entrance, Session } from '../../../shared/room/devices/entrance.ts';
import type { Keys } from '../../state/keys.ts';
import { CodeCheck } from './code-check.ts';

/** Carries messages between the phones' sockets and the room. */
export function serveNodes(
  namespace: Namespace<NodeToServer, ServerToNode, never, { session: Session }>,
  entrance: Entrance,
  keys: Keys,
): void {
  const codeCheck = new CodeCheck(keys);

  namespace.use((socket, next) => {
    const { auth, address } = socket.handshake;
    entrance
      .admit(auth, (hello) => codeCheck.check(hello, address))
      .then(
        (session) => {
          socket.data.session = session;
          next();
        },
        (error) => next(Object.assign(error, { data: { wrongCode: error.status === 401 } })),
      );
  });

  namespace.on('connection', (socket) => {
    const inbox = entrance.connect(socket.data.session, {
      get transport() {
        return socket.conn.transport.name;
      },
      send: (event, ...message) => void socket.emit(event, ...(message as never)),
      close: () => socket.disconnect(true),
    });
    socket.onAny(inbox.receive);
    socket.on('disconnect', inbox.disconnected);
  });
}
