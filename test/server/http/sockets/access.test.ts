import fc from 'fast-check';
import { io } from 'socket.io-client';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { hostOf, next, openRoom, socketNode } from '../../../support/room.ts';

let room;
beforeEach(async () => {
  room = await openRoom();
});
afterEach(() => room.close());

function node(hello = {}, options = {}) {
  const made = socketNode(room.joinUrl, hello, options);
  onTestFinished(made.close);
  return made;
}

test('the dashboard feed needs the host key', async () => {
  const feed = (hostKey) => {
    const socket = io(new URL('/host', room.apiUrl).href, { auth: { hostKey }, forceNew: true });
    onTestFinished(() => void socket.close());
    return Promise.race([next(socket, 'room'), next(socket, 'connect_error')]);
  };
  expect((await feed('guess')).message).toMatch(/host key/);
  expect(await feed(room.hostKey)).toMatchObject({ joinUrl: room.joinUrl });
});

test('a dashboard that opens in mid-run gets the same records as one that was there', async () => {
  function dashboard() {
    const { apiUrl, hostKey } = room;
    const socket = io(new URL('/host', apiUrl).href, { auth: { hostKey }, forceNew: true });
    onTestFinished(() => void socket.close());
    const seen = [];
    socket.on('records', (records) => seen.push(...records));
    return next(socket, 'room').then(() => seen);
  }
  const first = await dashboard();
  const run = await room.start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:3',
    slotMs: 5,
  });
  await expect.poll(() => first.length).toBeGreaterThan(8);
  const second = await dashboard();
  await run.stop();
  const records = await run.records();
  await expect.poll(() => [first, second]).toEqual([records, records]);
});

test.each([
  'PATCH /room',
  'PUT /room/bots',
  'DELETE /room/nodes/x',
  'POST /graphs',
  'POST /runs',
  'POST /runs/x/stop',
  'GET /runs/x/export/csv',
])("%s is refused to a node's code", async (route) => {
  const guest = hostOf({ apiUrl: room.apiUrl, hostKey: new URL(room.joinUrl).pathname.slice(1) });
  expect((await guest.request(...route.split(' '))).status).toBe(401);
});

test('the short code works in any case; guessing blocks it, but not the scanned link', async () => {
  const { code } = await room.room();
  await node({ code: code.toLowerCase() }).welcome;
  const guesses = await Promise.all(
    Array.from({ length: 150 }, () => node({ code: 'AAAAA' }).welcome.catch(String)),
  );
  expect(guesses.join()).toMatch(/not this room's code/);
  expect(guesses.join()).toMatch(/Too many wrong codes/);
  expect(await node({ name: 'scanner' }).welcome).toMatchObject({ name: 'scanner' });
});

test('a locked room takes back its own nodes only, and not one that was removed', async () => {
  const first = node({ name: 'in' });
  const { token } = await first.welcome;
  await room.call('PATCH', '/room', { locked: true });
  await expect(node().welcome).rejects.toThrow(/locked/);
  first.close();
  const again = node({ token });
  await again.welcome;
  const dismissal = next(again.socket, 'dismissed');
  await room.call('DELETE', '/room/nodes/in');
  expect(await dismissal).toMatch(/removed/);
  await expect(node({ token }).welcome).rejects.toThrow(/locked/);
});

test('a page from another origin cannot connect', async () => {
  const handshake = (Origin) =>
    fetch(new URL('/socket.io/?EIO=4&transport=polling', room.apiUrl), { headers: { Origin } });
  expect((await handshake('https://elsewhere.example')).status).toBe(403);
  expect((await handshake(new URL(room.apiUrl).origin)).status).toBe(200);
});

test('a node works over polling alone', async () => {
  const { connection } = node({}, { transports: ['polling'] });
  await expect.poll(() => connection.synced).toBe(true);
  expect((await room.room()).nodes[0].health.transport).toBe('polling');
});

test('a node that falls silent is away, though its socket stays open', async () => {
  const { origin, pathname } = new URL(room.joinUrl);
  const auth = { code: pathname.slice(1), page: 'page', name: 'locked' };
  const socket = io(origin, { auth, forceNew: true });
  onTestFinished(() => void socket.close());
  await expect.poll(room.statuses, { timeout: 4500 }).toEqual({ locked: 'away' });
  expect(socket.connected).toBe(true);
});

test('a flood gets only its sender dismissed', async () => {
  await node({ name: 'calm' }).welcome;
  const { socket, welcome } = node({ name: 'flood' });
  await welcome;
  // Just short of what gets a connection cut, which could lose the reason on its way.
  for (let sent = 0; sent < 3900; sent++) socket.emit('clock');
  expect(await next(socket, 'dismissed')).toMatch(/too many messages/);
  expect(Object.keys(await room.statuses())).toEqual(['calm']);
});

test('a malformed message gets only its sender dismissed, and the run goes on', async () => {
  const run = await room.start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:5',
    slotMs: 2,
  });
  const message = fc.tuple(fc.constantFrom('status', 'reports', 'rollCall'), fc.jsonValue());
  await fc.assert(
    fc.asyncProperty(message, async ([name, body]) => {
      const { socket, welcome } = node();
      await welcome;
      socket.emit('clock', body).emit(name, body);
      expect(await next(socket, 'dismissed')).toContain(`malformed "${name}"`);
    }),
    { seed: 1, numRuns: 40 },
  );
  await expect.poll(run.view).toMatchObject({ status: 'running', valid: true });
});

test('names lose their control characters and keep the rest', async () => {
  expect((await node({ name: '<b>=1\u001b[2J' }).welcome).name).toBe('<b>=1[2J');
});
