import { socketNode } from '../support/room.ts';

/** So short that no wait of the server's can fall between two pings. */
const EVERY_MS = 4;

// A process that does nothing but ping the server's clock, so that each wait is the server's. It does not
// wait for an answer before the next ping, so a stall of the server counts for as long as it lasts.
const { socket, welcome } = socketNode(process.argv[2], { name: 'pinger' });
await welcome;
const waitsMs = [];
process.on('message', () => process.send(waitsMs.splice(0)));
process.on('disconnect', () => process.exit());
process.send([]);
setInterval(() => {
  const sentMs = performance.now();
  socket.emit('clock', () => waitsMs.push(performance.now() - sentMs));
}, EVERY_MS);
