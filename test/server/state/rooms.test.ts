import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test } from 'vitest';
import { RemoteRoom } from '../../../server/experiments/remote-room.ts';
import { scratchFolder } from '../../support/cli.ts';
import { openDepartment } from '../../support/department.ts';
import { hostOf, next, openRoom, socketNode } from '../../support/room.ts';

const RUN = { algorithm: 'levels', medium: 'simulated', graph: 'ring:6', slotMs: 1 };
const RECORDING = new URL('../../fixtures/recording-v3.jsonl', import.meta.url);

async function open(folder = scratchFolder(), options = {}) {
  const department = await openDepartment(folder, options);
  onTestFinished(department.close);
  return department;
}

function phone(joinUrl, hello = {}) {
  const node = socketNode(joinUrl, hello);
  onTestFinished(node.close);
  return node;
}

async function play(room, slots = 20) {
  const run = await room.start({ ...RUN, slots });
  await expect.poll(run.view).toMatchObject({ status: 'finished' });
  return run;
}

/** The same room on a server that has been started anew, on another port. */
const reached = ({ root }, { code, hostKey }) =>
  hostOf({ apiUrl: `${root}/api/rooms/${code}`, hostKey });

test("only the department's key makes a room, in any case, and it opens none", async () => {
  const { apiUrl, createKey, makeRoom } = await open();
  const room = await makeRoom();
  const post = (hostKey) => hostOf({ apiUrl, hostKey }).request('POST', '/rooms');
  expect((await post(room.hostKey)).status).toBe(401);
  expect((await post(createKey.toLowerCase())).status).toBe(201);
  for (const url of [apiUrl, room.apiUrl]) {
    expect((await hostOf({ apiUrl: url, hostKey: createKey }).request('GET', '/room')).status).toBe(
      401,
    );
  }
});

test('rooms share no key, phone, setting or recording', async () => {
  const { makeRoom, root } = await open();
  const [a, b] = [await makeRoom(), await makeRoom()];
  const { token } = await phone(a.joinUrl, { name: 'Ada' }).welcome;
  await phone(`${root}/`, { name: 'Ben', code: ` ${b.code.toLowerCase()} ` }).welcome;
  await b.call('PATCH', '/room', { locked: true });
  await expect(phone(b.joinUrl, { token }).welcome).rejects.toThrow('locked');
  await expect(phone(`${root}/`, { code: 'CCCCCCC' }).welcome).rejects.toThrow('not this room');
  const { id } = await play(a);

  expect(await a.room()).toMatchObject({ locked: false, nodes: [{ name: 'Ada' }] });
  expect(await b.room()).toMatchObject({ locked: true, nodes: [{ name: 'Ben' }] });
  expect((await b.request('GET', `/runs/${id}/recording`)).status).toBe(404);
  expect((await hostOf({ ...a, hostKey: b.hostKey }).request('GET', '/room')).status).toBe(401);
  const feed = io(`${root}/host`, { auth: { room: a.code, hostKey: b.hostKey }, forceNew: true });
  onTestFinished(() => void feed.close());
  expect((await next(feed, 'connect_error')).message).toMatch(/host key/);
});

test("a room's host has no say over a tunnel, and an experiment reaches the room by its link", async () => {
  const room = await (await open()).makeRoom();
  expect((await room.request('PUT', '/tunnel')).status).toBe(404);
  expect(await new RemoteRoom(room.dashboardUrl).request('GET', '/room')).toMatchObject({
    code: room.code,
  });
});

test('a fault in one room ends its run, and no other', async () => {
  const { makeRoom, inMemory } = await open();
  const [a, b] = [await makeRoom(), await makeRoom()];
  const [failing, other] = [await a.start(RUN), await b.start(RUN)];
  inMemory.get(a.code).liveRoom.lobby.clock.after(1, () => {
    throw new Error('planted');
  });
  await expect.poll(failing.view).toMatchObject({ status: 'interrupted' });
  expect((await a.room()).warning).toContain('planted');
  expect(await other.view()).toMatchObject({ status: 'running' });
  await play(a);
  expect((await a.room()).warning).toBeUndefined();
});

test('rooms outlive a restart, and a damaged one stops no other', async () => {
  const folder = scratchFolder();
  const before = await open(folder);
  const [a, b, c] = [await before.makeRoom(), await before.makeRoom(), await before.makeRoom()];
  await a.call('PATCH', '/room', { volume: 0.3 });
  const { id } = await play(a);
  await before.close();
  writeFileSync(join(folder, 'rooms', b.code, 'keys.json'), '{');
  writeFileSync(join(folder, 'rooms', c.code, 'room.json'), '{');

  const damages = [];
  const after = await open(folder, { onDamage: ({ message }) => damages.push(message) });
  expect(after.createKey).toBe(before.createKey);
  expect(after.inMemory.size).toBe(0);
  expect(await reached(after, a).room()).toMatchObject({ volume: 0.3 });
  expect(await reached(after, a).call('GET', '/runs')).toMatchObject({ runs: [{ id }] });
  await expect(reached(after, c).room()).rejects.toThrow("This room's files cannot be read.");
  expect(damages.join()).toMatch(/keys.json is damaged.*room.json is damaged/);
});

test('an idle room leaves memory and keeps its data, but not while a phone or a run is there', async () => {
  const { makeRoom, inMemory } = await open(scratchFolder(), { limits: { idleMs: 20 } });
  const [visited, working, idle] = [await makeRoom(), await makeRoom(), await makeRoom()];
  const ada = phone(visited.joinUrl);
  await ada.welcome;
  await working.start({ ...RUN, slots: 1e5, slotMs: 100 });
  const endless = await idle.start({ ...RUN, slotMs: 100 });
  await expect.poll(() => [...inMemory.keys()].sort()).toEqual([visited.code, working.code].sort());
  expect(await endless.view()).toMatchObject({ error: 'Nobody was left in the room.' });
  ada.close();
  await expect.poll(() => [...inMemory.keys()]).toEqual([working.code]);
});

test('a host deletes their room, which tells its phones and frees its place', async () => {
  const folder = scratchFolder();
  const { makeRoom } = await open(folder, { limits: { rooms: 1 } });
  const room = await makeRoom();
  await expect(makeRoom()).rejects.toThrow('as many rooms as it may: 1.');
  const { socket, welcome } = phone(room.joinUrl);
  await welcome;
  await room.start(RUN);
  const dismissal = next(socket, 'dismissed');
  await room.call('DELETE', '/room');
  expect(await dismissal).toContain('deleted');
  expect(existsSync(join(folder, 'rooms', room.code))).toBe(false);
  expect((await room.request('GET', '/room')).status).toBe(401);
  expect((await makeRoom()).code).not.toBe(room.code);
});

test("deleting a room's folder frees its place too", async () => {
  const folder = scratchFolder();
  const { makeRoom } = await open(folder, { limits: { rooms: 1 } });
  const { code } = await makeRoom();
  rmSync(join(folder, 'rooms', code), { recursive: true });
  expect((await makeRoom()).code).not.toBe(code);
});

test("a room's disk has its limit, which no other room feels, and deleting a run frees it", async () => {
  const { makeRoom } = await open(scratchFolder(), { limits: { diskMb: 0.05 } });
  const [full, other] = [await makeRoom(), await makeRoom()];
  const upload = ({ apiUrl, hostKey }) =>
    fetch(`${apiUrl}/recordings`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${hostKey}` },
      body: readFileSync(RECORDING),
    });
  const run = await play(full, 500);
  expect((await run.recording()).length).toBeLessThanOrEqual(50_000);
  expect((await full.room()).warning).toMatch(/not recorded.*delete some past runs/s);
  expect((await upload(full)).status).toBe(409);
  expect((await upload(other)).status).toBe(201);

  await full.call('DELETE', `/runs/${run.id}`);
  expect(await full.call('GET', '/runs')).toEqual({ runs: [] });
  expect((await upload(full)).status).toBe(201);
});

test("a plain server's folder opens as one of many rooms, and deleting that leaves the others", async () => {
  const dataFolder = scratchFolder();
  const plain = await openRoom({ dataFolder });
  const { code } = await plain.room();
  await plain.close();
  copyFileSync(RECORDING, join(dataFolder, 'recordings', 'old.jsonl'));

  const department = await open(dataFolder);
  const [old, other] = [
    hostOf({ ...department, hostKey: plain.hostKey }),
    await department.makeRoom(),
  ];
  expect(await old.room()).toMatchObject({ code });
  expect(await old.call('GET', '/runs')).toMatchObject({ runs: [{ id: 'old' }] });
  await old.call('DELETE', '/room');
  expect(existsSync(join(dataFolder, 'recordings'))).toBe(false);
  expect(await other.room()).toMatchObject({ code: other.code });
});
