import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { median } from '../../shared/statistics.ts';
import { launchChromium } from '../support/browsers.ts';
import { lacks } from '../support/programs.ts';
import { openRoom } from '../support/room.ts';
import { CannotRun } from './figure.ts';

const ROUND_TRIP_MS = 150;
const BYTES_A_MS = 1.5e6 / 8 / 1000;
const TRIES = 5;

/** All connections share one line. The browser's own throttle would leave out the handshakes of TCP and TLS. */
async function openSlowLine(port: number) {
  const freeAtMs = { up: 0, down: 0 };
  function carry(from: Socket, to: Socket, direction: string, notBeforeMs = 0) {
    let delivered = Promise.resolve();
    from.on('error', () => {}).on('close', () => delivered.then(() => to.destroy()));
    from.on('data', (chunk) => {
      freeAtMs[direction] =
        Math.max(freeAtMs[direction], performance.now()) + chunk.length / BYTES_A_MS;
      const dueMs = Math.max(freeAtMs[direction], notBeforeMs) + ROUND_TRIP_MS / 2;
      const due = new Promise((resolve) => setTimeout(resolve, dueMs - performance.now()));
      delivered = delivered.then(() => due).then(() => void to.write(chunk));
    });
  }
  const server = createServer({ noDelay: true }, (phone) => {
    const room = connect({ port, host: '127.0.0.1', noDelay: true });
    carry(phone, room, 'up', performance.now() + ROUND_TRIP_MS);
    carry(room, phone, 'down');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** With nothing cached, over the server's own HTTPS. */
export default async function firstLoad() {
  if (lacks('chromium')) throw new CannotRun('It needs Chromium.');
  const room = await openRoom({ tls: 'self-signed' });
  const url = new URL(room.joinUrl);
  const line = await openSlowLine(Number(url.port));
  url.port = line.address().port;
  const browser = await launchChromium({ args: ['--ignore-certificate-errors'] });
  const timesS = [];
  while (timesS.length < TRIES) {
    const page = await browser.newPage({ viewport: { width: 360, height: 640 } });
    await page.goto(url.href, { waitUntil: 'commit' });
    const shown = await page.waitForFunction(
      () => document.querySelector('button') && performance.now(),
    );
    timesS.push((await shown.jsonValue()) / 1000);
    await page.close();
  }
  await Promise.all([browser.close(), room.close(), line.close()]);
  return [
    { what: 'from opening the link to Join: median', value: median(timesS), unit: 's', atMost: 2 },
    { what: `the slowest of ${TRIES}`, value: Math.max(...timesS), unit: 's' },
  ];
}
