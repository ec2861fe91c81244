import { setTimeout } from 'node:timers/promises';
import { socketNode } from '../support/room.ts';

/** So short that no wait of the server's can fall between two pings. */
const PAUSE_MS = 2;

// A process that does nothing but ping the server's clock, so that each wait is the server's.
// Two nodes take turns, since one may not send so many messages for long.
const nodes = [1, 2].map((number) => socketNode(process.argv[2], { name: `pinger ${number}` }));
await Promise.all(nodes.map(({ welcome }) => welcome));
let longestMs = 0;
process.on('message', () => {
  process.send(longestMs);
  longestMs = 0;
});
process.on('disconnect', () => process.exit());
for (let turn = 0; ; turn++) {
  const { socket } = nodes[turn % nodes.length];
  const sentMs = performance.now();
  await socket.emitWithAck('clock');
  longestMs = Math.max(longestMs, performance.now() - sentMs);
  await setTimeout(PAUSE_MS);
}
