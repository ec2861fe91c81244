import { setTimeout } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { sum } from '../../shared/statistics.ts';
import { socketNode } from '../support/room.ts';
import { STATUS_EVERY_MS, startDepartment } from './crowd.ts';

const ROOMS = 10;
const NODES = 100;
const ARRIVALS_MS = 15_000;
const SLOTS = 240;
const SLOT_MS = 250;

/** Each has a dashboard open, and its nodes on real sockets. */
async function fill(room) {
  const auth = { hostKey: room.hostKey, room: room.code };
  const feed = io(new URL('/host', room.apiUrl).href, { auth, forceNew: true });
  const nodes = await Promise.all(
    Array.from({ length: NODES }, async (_, at) => {
      await setTimeout((at / NODES) * ARRIVALS_MS);
      const node = socketNode(room.joinUrl, {}, { transports: ['websocket'] });
      await node.welcome;
      return { ...node, timer: setInterval(node.sendStatus, STATUS_EVERY_MS) };
    }),
  );
  return () => {
    feed.close();
    for (const { close, timer } of nodes) {
      clearInterval(timer);
      close();
    }
  };
}

function reportsIn({ type, actions, reports }): number {
  if (type === 'slot') return actions.replaceAll('-', '').length;
  return type === 'late' ? reports.length : 0;
}

/** Many rooms on one server, each with a simulated run. */
export default async function rooms() {
  const department = await startDepartment();
  const all = await Promise.all(Array.from({ length: ROOMS }, department.makeRoom));
  const empties = await Promise.all(all.map(fill));
  // A phone pings faster for its first seconds.
  await setTimeout(6000);

  const before = department.usage();
  const request = {
    algorithm: 'room',
    medium: 'simulated',
    graph: 'disk',
    slots: SLOTS,
    slotMs: SLOT_MS,
  };
  const runs = await Promise.all(all.map((room, seed) => room.start({ ...request, seed })));
  for (const run of runs) while ((await run.view()).status !== 'finished') await setTimeout(500);
  const after = department.usage();
  const records = (await Promise.all(runs.map((run) => run.records()))).flat();
  for (const empty of empties) empty();
  await department.close();

  const elapsedMs = after.atMs - before.atMs;
  return [
    {
      what: `${ROOMS} rooms of ${NODES}: mean length of a slot`,
      value: elapsedMs / SLOTS,
      unit: 'ms',
    },
    {
      what: 'server CPU',
      value: (after.cpuMs - before.cpuMs) / elapsedMs,
      unit: 'cores',
      atMost: 0.5,
    },
    { what: 'server peak memory', value: after.peakMb, unit: 'MB', atMost: 300 },
    {
      what: 'reports lost',
      value: ROOMS * NODES * SLOTS - sum(records.map(reportsIn)),
      unit: '',
      atMost: 0,
    },
  ];
}
