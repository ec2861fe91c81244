import { expect, onTestFinished, test } from 'vitest';
import { beeproom, scratchFile, scratchFolder } from '../support/cli.ts';
import { experimentFile } from '../support/experiments.ts';
import { row } from '../support/quick-hall.ts';
import { openRoom, socketNode } from '../support/room.ts';
import { serveProcess } from '../support/serve.ts';

const statusesIn = async (room) => Object.values(await room.statuses());

test('modelled phones join a served room, elect, and take in a latecomer, all labelled simulated', async () => {
  const file = scratchFile('hall.json', JSON.stringify({ devices: row(3), rt60S: 0.1 }));
  const room = await serveProcess(scratchFolder(), ['--http', '--room', file]);
  onTestFinished(() => room.close());
  await expect.poll(() => statusesIn(room)).toEqual(['ready', 'ready', 'ready']);
  const run = await room.start({ algorithm: 'auto', graph: 'near:2', seed: 1 });
  await room.call('POST', '/rehearsal/events', { event: 'latecomer' });
  await expect.poll(run.view).toMatchObject({ algorithm: 'levels', valid: true, latecomers: 1 });
  await run.act('roll-call');
  await expect.poll(async () => Object.keys((await run.view()).states)).toHaveLength(4);

  const simulated = { medium: 'simulated', model: 'room-model' };
  expect(await run.view()).toMatchObject(simulated);
  await room.call('DELETE', '/rehearsal');
  expect(await run.view()).toMatchObject({ ...simulated, status: 'finished' });
  expect((await run.records())[0]).toMatchObject(simulated);
  expect((await room.call('GET', '/room/device-report')).devices).toEqual([]);
}, 120_000);

test('real phones wait outside a rehearsal, and are there when it ends', async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  await room.call('PUT', '/rehearsal', { phones: 2 });
  const phone = socketNode(room.joinUrl, { name: 'Ada' });
  onTestFinished(phone.close);
  await expect.poll(room.room).toMatchObject({ rehearsal: { realPhones: 1 } });
  expect(await room.statuses()).not.toHaveProperty('Ada');

  await expect.poll(() => statusesIn(room)).toEqual(['ready', 'ready']);
  const { rehearsal } = await room.call('POST', '/rehearsal/events', { event: 'mishap' });
  expect(rehearsal.lastEvent).toMatch(/^(Fox|Owl) /);
  const pending = room.request('POST', '/room/roll-call');
  await expect.poll(room.room).toMatchObject({ rollCall: 'running' });
  expect(await room.call('DELETE', '/rehearsal')).toMatchObject({ nodes: [{ name: 'Ada' }] });
  expect((await pending).body.error).toBe('The rehearsal has ended.');
});

test('a rehearsal is refused while a run is on, and its events while none is', async () => {
  const room = await openRoom({ bots: 2 });
  onTestFinished(room.close);
  await room.start({ algorithm: 'room', medium: 'simulated' });
  expect((await room.request('PUT', '/rehearsal', { phones: 2 })).status).toBe(409);
  expect((await room.request('POST', '/rehearsal/events', { event: 'mishap' })).status).toBe(409);
  expect((await room.request('PUT', '/rehearsal', { phones: 257 })).status).toBe(400);
});

test('an acoustic experiment refuses a room that is only rehearsing', async () => {
  const room = await openRoom({ rehearsal: { devices: 1 } });
  onTestFinished(room.close);
  const file = experimentFile('version: 1\nmedium: acoustic\nalgorithms: [auto]');
  const { code, stderr } = await beeproom('run', file, '--server', room.dashboardUrl);
  expect(code).toBe(2);
  expect(stderr).toContain('End the rehearsal');
});
