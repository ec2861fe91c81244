import { expect, onTestFinished, test } from 'vitest';
import { openRoom, readyNode } from '../../support/room.ts';

const ROUND_TRIPS_MS = { Ada: 60, Bo: 400, Cy: 120 };

test('removing the slowest device shortens the slot, with no new roll call', async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  for (const [name, roundTripMs] of Object.entries(ROUND_TRIPS_MS)) {
    onTestFinished((await readyNode(room.joinUrl, name, { roundTripMs })).close);
  }
  await room.call('POST', '/room/roll-call');
  const brisk = { algorithm: 'room', medium: 'acoustic', slotMs: 270 };
  const refused = await room.start(brisk);
  await expect
    .poll(refused.view)
    .toMatchObject({ error: expect.stringMatching(/at least 550 ms.*remove the slowest/) });

  await room.call('DELETE', '/room/nodes/Bo');
  expect(await room.room()).toMatchObject({ rollCall: 'done' });
  const run = await room.start(brisk);
  await expect.poll(run.view).toMatchObject({ status: 'running', slotMs: 270 });
});

test('a roll call waits for a node whose Wi-Fi stalls', async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  const { connection, socket, close } = await readyNode(room.joinUrl, 'Ada');
  onTestFinished(close);
  const held = [];
  connection.send = (...message) => held.push(message);
  const run = await room.start({ algorithm: 'room' });
  await expect.poll(room.statuses).toEqual({ Ada: 'away' });
  for (const message of held) socket.emit(...message);
  await expect.poll(async () => (await run.view()).status).not.toBe('preparing');
  expect(await run.view()).toMatchObject({
    status: 'running',
    states: { Ada: expect.any(String) },
  });
});
