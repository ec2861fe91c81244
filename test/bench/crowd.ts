import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { makeRoom } from '../support/department.ts';
import { socketNode } from '../support/room.ts';
import { serveProcess } from '../support/serve.ts';

/** As often as a phone sends its own. */
export const STATUS_EVERY_MS = 3000;

/** A server in a process of its own, and a crowd of real socket.io clients in this one. */
export async function openHall() {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const room = await serveProcess(folder, ['--http']);
  const feed = io(new URL('/host', room.apiUrl).href, {
    auth: { hostKey: room.hostKey },
    transports: ['websocket'],
    forceNew: true,
  });
  const leaves = new Set<() => void>();

  async function arrive(options = {}) {
    const node = socketNode(room.joinUrl, {}, options);
    const timer = setInterval(node.sendStatus, STATUS_EVERY_MS);
    function leave() {
      leaves.delete(leave);
      clearInterval(timer);
      node.close();
    }
    leaves.add(leave);
    const { name } = await node.welcome;
    return { ...node, name, leave };
  }

  return {
    room,
    arrive,
    /** Spreads the arrivals over `withinMs`. */
    gather: (count: number, withinMs: number, options = {}) =>
      Promise.all(
        Array.from({ length: count }, (_, index) =>
          setTimeout((index / count) * withinMs).then(() => arrive(options)),
        ),
      ),
    /** Follows the dashboard's feed. */
    onRecord: (take) => feed.on('records', (records) => records.forEach(take)),
    usage: () => usageOf(room.pid),
    async close() {
      feed.close();
      for (const leave of leaves) leave();
      await room.close();
      rmSync(folder, { recursive: true });
    },
  };
}

export async function startPinging(joinUrl: string) {
  const pinger = fork(new URL('./pinger.ts', import.meta.url), [joinUrl], {
    // V8 would else collect the idle pinger's garbage in pauses of over 30 ms, which pass for the server's.
    execArgv: [...process.execArgv, '--no-memory-reducer'],
  });
  /** Of the pings since it was last asked. */
  async function waitsMs(): Promise<number[]> {
    pinger.send('waits');
    return (await once(pinger, 'message'))[0];
  }
  await once(pinger, 'message');
  await setTimeout(1000);
  await waitsMs();
  return { waitsMs, stop: () => pinger.disconnect() };
}

/** A server of many rooms, in a process of its own. */
export async function startDepartment() {
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const server = await serveProcess(folder, ['--http', '--rooms']);
  return {
    makeRoom: () => makeRoom(server),
    usage: () => usageOf(server.pid),
    close: () => server.close().then(() => rmSync(folder, { recursive: true })),
  };
}

/** From Linux's /proc, where CPU time comes in hundredths of a second. */
function usageOf(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ');
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name: string) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)[1]) / 1024;
  return {
    atMs: performance.now(),
    cpuMs: (Number(fields[13]) + Number(fields[14])) * 10,
    nowMb: megabytes('VmRSS'),
    peakMb: megabytes('VmHWM'),
  };
}
