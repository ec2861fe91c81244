import { Agent } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { quantile } from '../../shared/statistics.ts';
import { openHall } from './crowd.ts';

const NODES = 500;
const POLLING = 10;
const ARRIVALS_MS = 8000;
const SLOTS = 2000;
const SLOT_MS = 150;
const AS_A_BROWSER_POLLS = { transports: ['polling'], agent: new Agent({ keepAlive: true }) };

/** Both processes read the machine's one clock, so the true offset is known. */
function clockErrorMs({ connection }) {
  const nowMs = performance.now();
  return Math.abs(connection.serverClock.toServer(nowMs) - performance.timeOrigin - nowMs);
}

export default async function load() {
  const hall = await openHall();
  const joinFromMs = performance.now();
  const [websocket, polling] = await Promise.all([
    hall.gather(NODES - POLLING, ARRIVALS_MS),
    hall.gather(POLLING, ARRIVALS_MS, AS_A_BROWSER_POLLS),
  ]);
  const nodes = [...websocket, ...polling];
  while (Object.values(await hall.room.statuses()).includes('testing')) await setTimeout(100);
  const joinS = (performance.now() - joinFromMs) / 1000;

  // When each report was first sent, by node and slot, until the dashboard has it.
  const underWay = new Map(nodes.map(({ name }) => [name, new Map<number, number>()]));
  for (const { name, socket } of nodes) {
    const sentMs = underWay.get(name);
    socket.onAnyOutgoing((event, message) => {
      if (event !== 'reports') return;
      for (const { slot } of message.reports) {
        sentMs.set(slot, sentMs.get(slot) ?? performance.now());
      }
    });
  }
  const seated = [];
  const delaysMs = [];
  function deliver(seat: number, slot: number) {
    delaysMs.push(performance.now() - seated[seat].get(slot));
    seated[seat].delete(slot);
  }
  let over = false;
  hall.onRecord((record) => {
    if (record.type === 'node') seated[record.seat] = underWay.get(record.name);
    if (record.type === 'late') for (const { slot } of record.reports) deliver(record.seat, slot);
    if (record.type === 'end') over = true;
    if (record.type !== 'slot') return;
    for (const seat of seated.keys()) if (record.actions[seat] !== '-') deliver(seat, record.slot);
  });

  const clockErrorsMs = { websocket: [], polling: [] };
  const before = hall.usage();
  await hall.room.start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'disk',
    seed: 1,
    slots: SLOTS,
    slotMs: SLOT_MS,
  });
  while (!over) {
    await setTimeout(1000);
    clockErrorsMs.websocket.push(...websocket.map(clockErrorMs));
    clockErrorsMs.polling.push(...polling.map(clockErrorMs));
  }
  const after = hall.usage();
  const elapsedMs = after.atMs - before.atMs;
  await hall.close();

  return [
    {
      what: `${NODES} nodes joined (arrivals spread over ${ARRIVALS_MS / 1000} s)`,
      value: joinS,
      unit: 's',
      atMost: 10,
    },
    { what: `mean length of ${SLOTS} simulated slots`, value: elapsedMs / SLOTS, unit: 'ms' },
    { what: 'reports lost', value: NODES * SLOTS - delaysMs.length, unit: '', atMost: 0 },
    {
      what: 'server CPU in the run',
      value: (after.cpuMs - before.cpuMs) / elapsedMs,
      unit: 'cores',
      atMost: 0.5,
    },
    { what: 'server peak memory', value: after.peakMb, unit: 'MB', atMost: 300 },
    { what: 'median from report to dashboard', value: quantile(delaysMs, 0.5), unit: 'ms' },
    {
      what: 'p99 from report to dashboard',
      value: quantile(delaysMs, 0.99),
      unit: 'ms',
      atMost: 100,
    },
    {
      what: 'p95 clock error, WebSocket',
      value: quantile(clockErrorsMs.websocket, 0.95),
      unit: 'ms',
      atMost: 3,
    },
    {
      what: `p95 clock error, polling (${POLLING} of the nodes)`,
      value: quantile(clockErrorsMs.polling, 0.95),
      unit: 'ms',
    },
  ];
}
