import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { replay } from '../../../../server/analysis/replay.ts';
import { readRecording } from '../../../../server/formats/recordings/read.ts';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { scratchFile } from '../../../support/cli.ts';
import { next, openRoom, socketNode } from '../../../support/room.ts';

let room;
beforeEach(async () => {
  room = await openRoom({ bots: 2 });
});
afterEach(() => room.close());

const start = (settings = {}) =>
  room.start({ algorithm: 'room', medium: 'simulated', seed: 1, slotMs: 2, ...settings });

/** Joins the run, and stays for a few slots. */
async function visit(name: string) {
  const node = socketNode(room.joinUrl, { name });
  onTestFinished(node.close);
  for (let slots = 0; slots < 3; slots++) await next(node.socket, 'slot');
  return node;
}
const dismiss = (name: string) => room.call('DELETE', `/room/nodes/${name}`);

test('newcomers take the seats of those who left, and the results tell them apart', async () => {
  const run = await start();
  const visitors = ['Ada', 'Bo', 'Cy', 'Di'];
  for (const name of visitors) {
    await visit(name);
    await dismiss(name);
  }
  await run.stop();

  const lives = (await run.records()).filter(({ type, bot }) => type === 'node' && !bot);
  expect(lives.map(({ seat, name }) => [seat, name])).toEqual(visitors.map((name) => [2, name]));
  expect(new Set(lives.map(({ plan }) => plan.seed)).size).toBe(4);

  const path = scratchFile('run.jsonl', await run.recording());
  expect(await replay(readRecording(path), algorithms)).toMatchObject({ matches: true });
  const rows = (await room.call('GET', `/runs/${run.id}/export/csv`)).split('\n');
  const firstSlotOf = (name) => Number(rows.find((row) => row.includes(`,${name},`)).split(',')[1]);
  expect(visitors.map(firstSlotOf)).toEqual(lives.map(({ plan }) => plan.firstSlot));
});

test("a newcomer with a leaver's name takes that seat, and is not shown as away", async () => {
  const run = await start();
  for (const name of ['Ada', 'Bo']) await visit(name);
  for (const name of ['Ada', 'Bo']) await dismiss(name);
  await visit('Bo');
  expect((await run.view()).states).toMatchObject({
    Ada: 'away',
    Bo: expect.not.stringMatching('away'),
  });
});

test("a graph keeps a leaver's place for its namesake, and for nobody else", async () => {
  const first = socketNode(room.joinUrl, { name: 'Ada' });
  onTestFinished(first.close);
  await expect.poll(room.statuses).toMatchObject({ Ada: 'failed' });
  const run = await start({ graph: 'ring' });
  await dismiss('Ada');
  await room.call('PUT', '/room/bots', { count: 3 });
  await visit('Ada');
  const lives = (await run.records()).filter(({ type }) => type === 'node');
  expect(lives.slice(3)).toMatchObject([{ seat: 2, name: 'Ada', life: 1 }]);
});

test('a node that has only lost its connection keeps its seat', async () => {
  const run = await start();
  (await visit('Ada')).close();
  await expect.poll(room.statuses).toMatchObject({ Ada: 'away' });
  await visit('Bo');
  expect(Object.keys((await run.view()).states).slice(2)).toEqual(['Ada', 'Bo']);
});

test('of a crowd of latecomers, those past the size bound watch, and the run goes on', async () => {
  const run = await start({ algorithm: 'known-size', sizeBound: 4 });
  await room.call('PUT', '/room/bots', { count: 6 });
  const { slot } = await run.view();
  await expect.poll(async () => (await run.view()).slot).toBeGreaterThan(slot + 2);
  const { status, states } = await run.view();
  expect([status, Object.keys(states).length]).toEqual(['running', 4]);
});

test('the medium waits for the choice of a new life, and never carries that of the last', async () => {
  const run = await start();
  const { socket, connection } = await visit('Ada');
  const send = connection.send.bind(connection);
  const seen = [];
  connection.send = (event, message) => {
    if (message?.life !== 1) return send(event, message);
    setTimeout(() => {
      seen.push('choice');
      send(event, message);
    }, 30);
  };
  await run.act('pause');
  for (const action of ['crash', 'revive']) await run.act(action, { node: 'Ada' });
  socket.on('run', () => socket.once('slot', () => seen.push('outcome')));
  await run.act('resume');
  await expect.poll(() => seen.slice(0, 2)).toEqual(['choice', 'outcome']);
});
