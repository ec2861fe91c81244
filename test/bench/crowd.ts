import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { io } from 'socket.io-client';
import { socketNode } from '../support/room.ts';

/** Joins so many real socket.io clients, spread over `withinMs`. */
export async function gather(joinUrl: string, count: number, withinMs: number) {
  return Promise.all(
    Array.from({ length: count }, async (_, index) => {
      await setTimeout((index / count) * withinMs);
      const node = socketNode(joinUrl);
      await node.welcome;
      return node;
    }),
  );
}

/** Follows the dashboard's feed. */
export function watchSlots({ apiUrl, hostKey }, onSlot) {
  const socket = io(new URL('/host', apiUrl).href, {
    auth: { hostKey },
    transports: ['websocket'],
    forceNew: true,
  });
  socket.on('records', (records) => {
    for (const record of records) if (record.type === 'slot') onSlot(record);
  });
  return socket;
}

/** From Linux's /proc, where CPU time comes in hundredths of a second. */
export function usageOf(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ');
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const megabytes = (name: string) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)[1]) / 1024;
  return {
    cpuMs: (Number(fields[13]) + Number(fields[14])) * 10,
    nowMb: megabytes('VmRSS'),
    peakMb: megabytes('VmHWM'),
  };
}
