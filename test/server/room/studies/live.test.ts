import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../support/cli.ts';
import { openRoom, readyNode } from '../../../support/room.ts';

const hearsEverything = ({ beeps }) =>
  beeps.map((sent) => (sent ? { sent } : { heard: true, levelDb: -40, noiseDb: -80 }));

/** Nodes that are ready for sound, answer a roll call at once, and keep the soundings they get. */
async function readyRoom(names: string[], options = {}) {
  const room = await openRoom(options);
  onTestFinished(room.close);
  const nodes = [];
  for (const name of names) {
    const claims = { roundTripMs: 80, hearsAll: true };
    const { socket, close } = await readyNode(room.joinUrl, name, claims);
    onTestFinished(close);
    const rollCalls = [];
    socket.on('rollCall', (call) => rollCalls.push(call));
    const parts = [];
    socket.on('sounding', (part) => parts.push(part));
    const answer = (readings = hearsEverything(parts.at(-1))) =>
      socket.emit('sounding', { startMs: parts.at(-1).startMs, readings });
    nodes.push({ socket, rollCalls, parts, answer });
  }

  const sounded = (count: number) =>
    expect.poll(() => nodes.every(({ parts }) => parts.length >= count)).toBe(true);
  async function begin(request: object) {
    const { id } = await room.call('POST', '/sensing', { repeats: 2, ...request });
    await sounded(1);
    const get = (path = '') => room.call('GET', `/sensing/${id}${path}`);
    const ends = (view: object) => expect.poll(() => get()).toMatchObject(view);
    return { id, get, ends };
  }
  return { room, nodes, begin, sounded };
}

test('a study goes on without a node that leaves, and leaves out its slots', async () => {
  const { room, nodes, begin } = await readyRoom(['a', 'b', 'c']);
  const study = await begin({ study: 'links', listeners: ['c'] });
  expect(nodes[2].parts[0].beeps).not.toContain(true);
  nodes[1].socket.emit('leave');
  nodes[0].answer();
  nodes[2].answer();
  await study.ends({ status: 'finished', doneSlots: 8, slots: 8 });
  expect((await study.get('/findings')).table).toMatchObject([
    { sender: 'a', listener: 'c', detected: { count: 2, of: 2 }, false_alarms: { of: 4 } },
  ]);
  expect(await study.get('/export/html')).toContain('2 slots whose beep was not confirmed');
  expect(await study.get('/export/html')).not.toContain('simulated');
  expect((await room.request('GET', `/sensing/${study.id}/export/pdf`)).status).toBe(404);
});

test('a study and a run, a roll call or another sound never overlap', async () => {
  const { room, begin } = await readyRoom(['a', 'b']);
  const refusal = async (method, path, body) => {
    const answer = await room.request(method, path, body);
    return `${answer.status} ${answer.body.error}`;
  };
  const run = await room.start({ algorithm: 'room' });
  expect(await refusal('POST', '/sensing', { study: 'noise' })).toMatch(/^409 .*Stop the run/);
  await run.stop();

  await begin({ study: 'noise' });
  for (const [method, path, body] of [
    ['POST', '/runs', { algorithm: 'room' }],
    ['POST', '/room/roll-call', {}],
    ['PATCH', '/room', { volume: 0.2 }],
    ['POST', '/sensing', { study: 'noise' }],
  ]) {
    expect(await refusal(method, path, body)).toMatch(/^409 .*Stop the study/);
  }
});

test('a stop silences the nodes and keeps what was measured, across a restart', async () => {
  const dataFolder = scratchFolder();
  const { room, nodes, begin, sounded } = await readyRoom(['a', 'b'], { dataFolder });
  const { id, get } = await begin({ study: 'volume', volumes: [1, 0.5] });
  for (const node of nodes) node.answer();
  await sounded(2);
  await room.call('POST', `/sensing/${id}/stop`);
  await sounded(3);
  expect(nodes.map(({ parts }) => parts[2])).toEqual([null, null]);
  const csv = await get('/export/slots.csv');
  await room.close();

  const again = await openRoom({ dataFolder });
  onTestFinished(again.close);
  expect((await again.call('GET', '/sensing')).studies).toMatchObject([
    { id, study: 'volume', status: 'stopped', doneSlots: 8, slots: 16 },
  ]);
  expect(await again.call('GET', `/sensing/${id}/export/slots.csv`)).toBe(csv);
  expect((await again.request('GET', '/sensing/..%2Fkeys')).status).toBe(404);
});

test('the roll is called again between soundings, once a latency has moved', async () => {
  const { nodes, begin, sounded } = await readyRoom(['a', 'b']);
  await begin({ study: 'volume', volumes: [1, 0.5, 0.1] });
  for (const node of nodes) node.answer(Array(8).fill({ roundTripMs: 85 }));
  await sounded(2);
  expect(nodes[0].rollCalls).toHaveLength(1);
  for (const node of nodes) node.answer(Array(8).fill({ roundTripMs: 120 }));
  await sounded(3);
  expect(nodes[0].rollCalls).toHaveLength(2);
});

test('a sounding that every node drops out of is played again', async () => {
  const { nodes, begin, sounded } = await readyRoom(['a']);
  const study = await begin({ study: 'noise' });
  nodes[0].socket.io.engine.close();
  await sounded(2);
  nodes[0].answer();
  await study.ends({ status: 'finished', doneSlots: 2 });
});

test('a node with a malformed answer is dismissed, and a study with no node left ends', async () => {
  const { room, nodes, begin } = await readyRoom(['a', 'b']);
  const study = await begin({ study: 'links' });
  nodes[0].answer([{ heard: true }]);
  nodes[1].answer(Array(201).fill({}));
  await study.ends({ status: 'interrupted', error: expect.stringMatching(/None of its nodes/) });
  expect(await room.statuses()).toEqual({});
});

test('a study that these nodes cannot play is refused with its cause', async () => {
  const { room } = await readyRoom(['b', 'a']);
  for (const [request, cause] of [
    [{ study: 'links', senders: ['z'] }, 'called "z". Choose from "a", "b"'],
    [{ study: 'links', senders: ['a'], listeners: ['a'] }, 'both a sender and a passive'],
    [{ study: 'roc', listeners: ['a', 'b'] }, 'Leave one to beep'],
    [{ study: 'slot-length', slotsMs: [50] }, 'Give at least 85 ms'],
    [{ study: 'simultaneous', counts: [2] }, 'the most is 1'],
    [{ study: 'band', bands: [{ lowHz: 4000, highHz: 4200 }] }, '4000 to 4200 Hz'],
    [{ study: 'links', repeats: 1001 }, 'repeats'],
    [{ study: 'noise', volumes: [1] }, 'volumes'],
  ]) {
    expect(await room.request('POST', '/sensing', request)).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining(cause) },
    });
  }
  expect(await room.call('GET', '/sensing')).toEqual({ studies: [] });
});
