import type { Namespace, Socket } from 'socket.io';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import type { HostEvents } from '../../../shared/protocol/host-events.ts';
import type { RoomView } from '../../../shared/protocol/room-view.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { isSecret } from '../../state/keys.ts';
import { mayHost, type Site } from '../site.ts';
import { visitBy } from './visit.ts';

/** A view of the room lists every node, so a crowd's is sent less often. */
const ROOM_EVERY_MS = { least: 200, perNode: 2 };
/** More links only fill the lobby's map with grey, and a hall in open air has 30,000. */
const MOST_DRAWN_LINKS = 2000;

type Dashboard = Socket<never, HostEvents>;

/** Lets each dashboard in to the room whose key it has. */
export function serveHosts(hosts: Namespace<never, HostEvents>, site: Site): void {
  const { rooms, build } = site;
  const feeds = new WeakMap<HostedRoom, (dashboard: Dashboard) => void>();
  rooms.on('open', (room) => feeds.set(room, feedFrom(room, build)));

  hosts.use((socket, next) => {
    const { hostKey, room: code } = socket.handshake.auth;
    const keys = rooms.keysOf(code ?? undefined);
    if (!keys || !isSecret(hostKey, keys.hostKey) || !mayHost(site, socket.request)) {
      return next(new Error("The host key is missing or wrong. Open the room's dashboard link."));
    }
    visitBy(socket, rooms, keys.code).then((room) => {
      socket.data = room;
      next();
    }, next);
  });
  hosts.on('connection', (socket) => feeds.get(socket.data)!(socket));
}

/** Feeds a room's dashboards. Gives the way to add one. */
function feedFrom(room: HostedRoom, build: string): (dashboard: Dashboard) => void {
  const dashboards = new Set<Dashboard>();
  let unsent: RunRecord[] = [];
  let toldEvents = room.feed.events;
  let roomChanged = false;
  let nodeCount = 0;
  /** Views take unlike times to work out, and an older one must not arrive last. */
  let viewsSent = Promise.resolve();

  function tellAll<Event extends keyof HostEvents>(
    event: Event,
    ...message: Parameters<HostEvents[Event]>
  ): void {
    for (const dashboard of dashboards) dashboard.emit(event, ...message);
  }

  function sendRoom(): void {
    const send = async () => {
      if (dashboards.size === 0) return;
      const view = await room.view();
      nodeCount = view.nodes.length;
      tellAll('room', drawable(view));
    };
    viewsSent = viewsSent.then(send).catch((error) => void room.emit('fault', error));
  }

  function flush(): void {
    if (unsent.length === 0) return;
    tellAll('records', unsent);
    unsent = [];
    if (room.feed.events !== toldEvents) tellAll('events', room.feed.events);
    toldEvents = room.feed.events;
  }

  /** All but the room: a dashboard forgets its run on hearing of the build. */
  function sendSnapshot(dashboard: Dashboard): void {
    const { records, events, phase } = room.feed;
    dashboard.emit('build', build);
    if (records.length > 0) dashboard.emit('records', records);
    if (records.length > 0) dashboard.emit('events', events);
    if (phase) dashboard.emit('run', phase);
  }

  room.on('news', (record) => {
    if (dashboards.size > 0 && unsent.push(record) === 1) setImmediate(flush);
  });
  room.on('phase', (phase) => {
    flush();
    tellAll('run', phase);
  });
  room.on('change', () => {
    if (roomChanged) return;
    roomChanged = true;
    const send = () => {
      roomChanged = false;
      sendRoom();
    };
    setTimeout(send, Math.max(ROOM_EVERY_MS.least, ROOM_EVERY_MS.perNode * nodeCount)).unref();
  });
  room.on('switch', () => {
    flush();
    for (const dashboard of dashboards) sendSnapshot(dashboard);
    sendRoom();
  });
  room.on('close', () => {
    flush();
    // Each then connects again, and learns whether the room is still there.
    for (const { conn } of dashboards) conn.close();
    dashboards.clear();
  });

  return (dashboard) => {
    flush();
    dashboards.add(dashboard);
    dashboard.on('disconnect', () => dashboards.delete(dashboard));
    sendSnapshot(dashboard);
    sendRoom();
  };
}

function drawable(view: RoomView): RoomView {
  const { measured } = view;
  if (!measured || measured.linkCount <= MOST_DRAWN_LINKS) return view;
  return { ...view, measured: { ...measured, links: [] } };
}
