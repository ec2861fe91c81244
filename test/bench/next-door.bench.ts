import { setTimeout } from 'node:timers/promises';
import { quantile } from '../../shared/statistics.ts';
import { callAndCheck, gatherCallers, NODES } from './calling-crowd.ts';
import { startDepartment, startPinging } from './crowd.ts';

const REHEARSED = 100;

/** Each prepares a room, and gives the work during which the pings count. */
const WORKS = {
  async [`maps ${NODES} phones`](room) {
    const nodes = await gatherCallers(room.joinUrl);
    // A phone pings faster for its first seconds.
    await setTimeout(5000);
    return async () => {
      await callAndCheck(room);
      for (const { close } of nodes) close();
    };
  },

  async 'reads an upload, and exports it'(room) {
    const request = {
      algorithm: 'levels',
      medium: 'simulated',
      graph: 'disk:200,0.12',
      miss: 0.05,
    };
    const run = await room.start({ ...request, slots: 2000, slotMs: 1 });
    while ((await run.view()).status !== 'finished') await setTimeout(200);
    const body = await run.recording();
    const headers = { Authorization: `Bearer ${room.hostKey}` };
    return async () => {
      const answer = await fetch(`${room.apiUrl}/recordings`, { method: 'POST', headers, body });
      const { id } = await answer.json();
      for (const route of ['', '/twin', '/export/html'])
        await room.call('GET', `/runs/${id}${route}`);
    };
  },

  async [`rehearses with ${REHEARSED} phones`](room) {
    return async () => {
      await room.call('PUT', '/rehearsal', { phones: REHEARSED, seed: 1 });
      await setTimeout(10_000);
      await room.start({ algorithm: 'auto', graph: 'near:4' });
      await setTimeout(20_000);
      await room.call('DELETE', '/rehearsal');
    };
  },
};

/** How long a clock ping waits in one room, while another on the same server is at its busiest. */
export default async function nextDoor() {
  const department = await startDepartment();
  const pinger = await startPinging((await department.makeRoom()).joinUrl);
  const figures = [];
  for (const [what, prepare] of Object.entries(WORKS)) {
    const work = await prepare(await department.makeRoom());
    await pinger.waitsMs();
    await work();
    const waitsMs = await pinger.waitsMs();
    figures.push(
      {
        what: `p99 while another room ${what}`,
        value: quantile(waitsMs, 0.99),
        unit: 'ms',
        atMost: 20,
      },
      { what: `  the longest of ${waitsMs.length}`, value: Math.max(...waitsMs), unit: 'ms' },
    );
  }
  pinger.stop();
  await department.close();
  return figures;
}
