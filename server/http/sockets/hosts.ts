import type { Namespace } from 'socket.io';
import type { HostEvents } from '../../../shared/protocol/host-events.ts';
import type { RunRecord } from '../../../shared/protocol/recording.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import { isSecret } from '../../state/keys.ts';
import type { ServerState } from '../../state/server-state.ts';

/** More than the dashboard's raster shows. */
const RECENT_SLOTS = 600;
/** A view of the room lists every node, so a crowd's is sent less often. */
const ROOM_EVERY_MS = { least: 200, perNode: 2 };
/** More links only fill the lobby's map with grey, and a hall in open air has 30,000. */
const MOST_DRAWN_LINKS = 2000;

/** Feeds the dashboards. */
export function serveHosts(hosts: Namespace<never, HostEvents>, state: ServerState): void {
  const { keys, build } = state;
  const { lobby, runs } = state.room;
  let recent: RunRecord[] = [];
  let unsent: RunRecord[] = [];
  let roomChanged = false;

  async function roomView(): Promise<RoomView> {
    const view = await state.view();
    const tooDense = view.measured && view.measured.linkCount > MOST_DRAWN_LINKS;
    return tooDense ? { ...view, measured: { ...view.measured!, links: [] } } : view;
  }

  function flush(): void {
    if (unsent.length > 0) hosts.emit('records', unsent);
    unsent = [];
  }

  runs.on('news', (record) => {
    if (record.type === 'header') recent = [];
    if (record.type === 'slot' && recent.push(record) > RECENT_SLOTS) recent.shift();
    if (hosts.sockets.size > 0 && unsent.push(record) === 1) setImmediate(flush);
  });
  runs.on('phase', (phase) => {
    flush();
    hosts.emit('run', phase);
  });
  lobby.on('change', () => {
    if (roomChanged) return;
    roomChanged = true;
    setTimeout(
      () => {
        roomChanged = false;
        if (hosts.sockets.size > 0) void roomView().then((view) => hosts.emit('room', view));
      },
      Math.max(ROOM_EVERY_MS.least, ROOM_EVERY_MS.perNode * lobby.nodes.length),
    ).unref();
  });

  hosts.use((socket, next) => {
    flush();
    if (isSecret(socket.handshake.auth.hostKey, keys.hostKey)) return next();
    next(new Error('The host key is missing or wrong. Open the link that the server printed.'));
  });
  hosts.on('connection', (socket) => {
    socket.emit('build', build);
    void roomView().then((view) => socket.emit('room', view));
    if (!runs.latest) return;
    const { header, nodes, graph, end } = runs.latest.digest;
    if (header) {
      socket.emit(
        'records',
        [header, ...nodes, graph, ...recent, end].filter((record) => !!record),
      );
    }
    socket.emit('run', runs.latest.phase);
  });
}
