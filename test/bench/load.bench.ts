import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { quantile } from '../../shared/statistics.ts';
import { socketNode } from '../support/room.ts';
import { serveProcess } from '../support/serve.ts';
import { gather, usageOf, watchSlots } from './crowd.ts';

const NODES = 500;
const POLLING = 10;
const SLOTS = 2000;

export default async function load() {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const room = await serveProcess(folder, ['--http']);
  const joinFromMs = performance.now();
  const polling = Array.from({ length: POLLING }, () =>
    socketNode(room.joinUrl, {}, { transports: ['polling'] }),
  );
  const nodes = await gather(room.joinUrl, NODES - POLLING, 8000);
  const joinS = (performance.now() - joinFromMs) / 1000;
  while (Object.values(await room.statuses()).some((status) => status !== 'failed'))
    await setTimeout(100);
  await setTimeout(8000);

  // A slot's earliest report is the one that waits longest for the dashboard.
  const firstReportMs = [];
  for (const { socket } of [...nodes, ...polling]) {
    socket.on('slot', ({ slot }) => (firstReportMs[slot] ??= performance.now()));
  }
  const delaysMs = [];
  let reports = 0;
  const feed = watchSlots(room, ({ slot, actions }) => {
    delaysMs.push(performance.now() - firstReportMs[slot]);
    reports += actions.replaceAll('-', '').length;
  });

  // Both processes read the machine's one clock, so the true offset is known.
  const errorsMs = (some) =>
    some.map(({ connection }) =>
      Math.abs(
        connection.clock.toServer(performance.now()) - performance.timeOrigin - performance.now(),
      ),
    );
  const clockErrorsMs = { websocket: [], polling: [] };
  const before = { ...usageOf(room.pid), atMs: performance.now() };
  const run = await room.start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'disk',
    seed: 1,
    slots: SLOTS,
    slotMs: 150,
  });
  while (delaysMs.length < SLOTS && (await run.view()).status !== 'interrupted') {
    await setTimeout(5000);
    clockErrorsMs.websocket.push(...errorsMs(nodes));
    clockErrorsMs.polling.push(...errorsMs(polling));
  }
  const after = usageOf(room.pid);
  const cores = (after.cpuMs - before.cpuMs) / (performance.now() - before.atMs);
  for (const record of await run.records())
    if (record.type === 'late') reports += record.reports.length;

  for (const client of [feed, ...nodes, ...polling]) client.close();
  await room.close();
  rmSync(folder, { recursive: true });
  return [
    {
      what: `${NODES} nodes joined (arrivals spread over 8 s)`,
      value: joinS,
      unit: 's',
      atMost: 10,
    },
    {
      what: `reports lost in ${SLOTS} simulated slots of 150 ms`,
      value: NODES * SLOTS - reports,
      unit: '',
      atMost: 0,
    },
    { what: 'server CPU', value: cores, unit: 'cores', atMost: 0.5 },
    { what: 'server peak memory', value: after.peakMb, unit: 'MB', atMost: 300 },
    {
      what: "p99 from a slot's first report to the dashboard",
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
