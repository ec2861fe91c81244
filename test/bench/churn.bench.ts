import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { socketNode } from '../support/room.ts';
import { serveProcess } from '../support/serve.ts';
import { gather, usageOf, watchSlots } from './crowd.ts';

const NODES = 200;
const MINUTES = 10;
const CHANGES_A_MINUTE = NODES / 10;

export default async function churn() {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const room = await serveProcess(folder, ['--http']);
  const nodes = await gather(room.joinUrl, NODES, 4000);
  await setTimeout(1000);

  let invalidFor = 0;
  let longestInvalid = 0;
  const feed = watchSlots(room, ({ verdict }) => {
    invalidFor = verdict.valid ? 0 : invalidFor + 1;
    longestInvalid = Math.max(longestInvalid, invalidFor);
  });
  const run = await room.start({ algorithm: 'room', medium: 'simulated', seed: 1, slotMs: 150 });

  const memoryMb = [];
  for (let minute = 0; minute < MINUTES; minute++) {
    for (let change = 0; change < CHANGES_A_MINUTE; change++) {
      await setTimeout(60_000 / CHANGES_A_MINUTE);
      // Only the member's leaving costs an election, so once a minute it is the one to go.
      const states = change === 0 ? (await run.view()).states : {};
      const welcomes = await Promise.all(nodes.map(({ welcome }) => welcome));
      const member = welcomes.findIndex(({ name }) => states[name] === 'mis');
      nodes.splice(Math.max(0, member), 1)[0].close();
      nodes.push(socketNode(room.joinUrl));
    }
    memoryMb.push(usageOf(room.pid).nowMb);
  }

  for (const client of [feed, ...nodes]) client.close();
  await room.close();
  rmSync(folder, { recursive: true });
  return [
    {
      what: 'longest spell with no valid MIS (simulated clique)',
      value: longestInvalid,
      unit: 'slots',
      atMost: 60,
    },
    { what: 'server memory after 2 minutes', value: memoryMb[1], unit: 'MB' },
    { what: `server memory after ${MINUTES} minutes`, value: memoryMb.at(-1), unit: 'MB' },
  ];
}
