import type { Namespace, Socket } from 'socket.io';
import type { RecordOf, RunRecord } from '../../../shared/beeping/records/recording.ts';
import { addSlot } from '../../../shared/beeping/records/run-view.ts';
import type { HostEvents } from '../../../shared/protocol/host-events.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { isSecret } from '../../state/keys.ts';

/** More than the dashboard's raster shows. */
const RECENT_SLOTS = 600;
/** A view of the room lists every node, so a crowd's is sent less often. */
const ROOM_EVERY_MS = { least: 200, perNode: 2 };
/** More links only fill the lobby's map with grey, and a hall in open air has 30,000. */
const MOST_DRAWN_LINKS = 2000;

/** Feeds the dashboards. */
export function serveHosts(hosts: Namespace<never, HostEvents>, state: HostedRoom): void {
  const { keys, build } = state;
  let recent: RecordOf<'slot'>[] = [];
  let unsent: RunRecord[] = [];
  let roomChanged = false;
  /** Views take unlike times to work out, and an older one must not arrive last. */
  let viewsSent = Promise.resolve();

  function sendRoom(): void {
    viewsSent = viewsSent.then(async () => {
      if (hosts.sockets.size > 0) hosts.emit('room', drawable(await state.view()));
    });
  }

  function flush(): void {
    if (unsent.length > 0) hosts.emit('records', unsent);
    unsent = [];
  }

  /** All but the room: a dashboard forgets its run on hearing of the build. */
  function sendSnapshot(socket: Socket<never, HostEvents>): void {
    socket.emit('build', build);
    const run = state.room.runs.latest;
    if (!run) return;
    const { header, nodes, graph, end } = run.digest;
    if (header) {
      const records = [header, ...nodes, graph, ...recent, end];
      socket.emit(
        'records',
        records.filter((record) => !!record),
      );
    }
    socket.emit('run', run.phase);
  }

  state.on('news', (record) => {
    if (record.type === 'header') recent = [];
    if (record.type === 'slot') addSlot(recent, record, RECENT_SLOTS);
    if (hosts.sockets.size > 0 && unsent.push(record) === 1) setImmediate(flush);
  });
  state.on('phase', (phase) => {
    flush();
    hosts.emit('run', phase);
  });
  state.on('change', () => {
    if (roomChanged) return;
    roomChanged = true;
    const waitMs = ROOM_EVERY_MS.perNode * state.room.lobby.nodes.length;
    const send = () => {
      roomChanged = false;
      sendRoom();
    };
    setTimeout(send, Math.max(ROOM_EVERY_MS.least, waitMs)).unref();
  });
  state.on('switch', () => {
    flush();
    const lastSlot = state.room.runs.latest?.digest.slot;
    recent = lastSlot ? [lastSlot] : [];
    for (const socket of hosts.sockets.values()) sendSnapshot(socket);
    sendRoom();
  });

  hosts.use((socket, next) => {
    flush();
    if (isSecret(socket.handshake.auth.hostKey, keys.hostKey)) return next();
    next(new Error('The host key is missing or wrong. Open the link that the server printed.'));
  });
  hosts.on('connection', (socket) => {
    sendSnapshot(socket);
    sendRoom();
  });
}

function drawable(view: RoomView): RoomView {
  const { measured } = view;
  if (!measured || measured.linkCount <= MOST_DRAWN_LINKS) return view;
  return { ...view, measured: { ...measured, links: [] } };
}
