import { setTimeout } from 'node:timers/promises';
import { socketNode } from '../support/room.ts';

/** So short that no wait of the server's can fall between two pings. */
const PAUSE_MS = 2;

// A process that does nothing but ping the server's clock, so that each wait is the server's.
const { socket, welcome } = socketNode(process.argv[2], { name: 'pinger' });
await welcome;
let longestMs = 0;
process.on('message', () => {
  process.send(longestMs);
  longestMs = 0;
});
process.on('disconnect', () => process.exit());
for (;;) {
  const sentMs = performance.now();
  await socket.emitWithAck('clock');
  longestMs = Math.max(longestMs, performance.now() - sentMs);
  await setTimeout(PAUSE_MS);
}
