import { copyFileSync, existsSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { profiles } from '../../../shared/sound/beep/profile.ts';
import { scratchFolder } from '../../support/cli.ts';
import { openRoom, socketNode } from '../../support/room.ts';

async function open(dataFolder: string, options = {}) {
  const room = await openRoom({ dataFolder, ...options });
  onTestFinished(room.close);
  return room;
}

function enter(room, hello) {
  const node = socketNode(room.joinUrl, hello, { reconnection: false });
  onTestFinished(node.close);
  return node.welcome;
}

test('the lock and the settings outlive a restart, and only those who were in come back', async () => {
  const folder = scratchFolder();
  const before = await open(folder);
  const [ada, ben] = [await enter(before, { name: 'Ada' }), await enter(before, { name: 'Ben' })];
  const settings = { locked: true, volume: 0.3, profile: 'ultrasonic', nearest: 2 };
  await before.call('PATCH', '/room', settings);
  await before.call('DELETE', '/room/nodes/Ben');
  await before.close();
  // A second restart, before anybody is back, forgets nobody.
  await (await open(folder)).close();

  const after = await open(folder);
  expect(await after.room()).toMatchObject(settings);
  await expect(enter(after, { name: 'Stranger' })).rejects.toThrow('locked');
  await expect(enter(after, { name: 'Ben', token: ben.token })).rejects.toThrow('locked');
  expect(await enter(after, { name: 'Ada', token: ada.token })).toMatchObject({ name: 'Ada' });
});

test("the command's profile holds for that start alone", async () => {
  const folder = scratchFolder();
  const before = await open(folder, { profile: profiles.ultrasonic });
  expect(await before.call('PATCH', '/room', { volume: 0.3 })).toMatchObject({
    profile: 'ultrasonic',
  });
  await before.close();
  expect(await (await open(folder)).room()).toMatchObject({ profile: 'audible', volume: 0.3 });
});

test('a damaged file is named, and does not unlock the room', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'room.json'), '{"settings": {"locked": tr');
  await expect(open(folder)).rejects.toThrow('room.json is damaged');
  expect(existsSync(join(folder, 'server.lock'))).toBe(false);
});

test('a second server on a data folder is refused until the first has stopped', async () => {
  const folder = scratchFolder();
  const first = await open(folder);
  await expect(open(folder)).rejects.toThrow('is using the data folder');
  await first.close();
  expect((await open(folder)).joinUrl).toMatch(/^http/);
});

test('a recording that was copied in opens under any name', async () => {
  const folder = scratchFolder();
  const id = 'lecture 1 (copy) #ü%';
  mkdirSync(join(folder, 'recordings'));
  const fixture = new URL('../../fixtures/recording-v3.jsonl', import.meta.url);
  copyFileSync(fixture, join(folder, 'recordings', `${id}.jsonl`));
  copyFileSync(fixture, join(folder, 'outside.jsonl'));
  const room = await open(folder);
  expect(await room.call('GET', '/runs')).toMatchObject({ runs: [{ id }] });
  const path = `/runs/${encodeURIComponent(id)}`;
  expect(await room.call('GET', path)).toMatchObject({ id, status: 'finished' });
  expect(await room.call('GET', `${path}/export/csv`)).toContain('slot');
  expect((await room.request('GET', '/runs/..%2Foutside')).status).toBe(404);
});

test('the lock of a server on another machine holds until it is no longer touched', async () => {
  const folder = scratchFolder();
  const lock = join(folder, 'server.lock');
  writeFileSync(lock, JSON.stringify({ pid: process.pid, host: 'elsewhere' }));
  utimesSync(lock, 4e9, 4e9);
  await expect(open(folder)).rejects.toThrow('on elsewhere');
  utimesSync(lock, 0, 0);
  expect((await open(folder)).joinUrl).toMatch(/^http/);
});
