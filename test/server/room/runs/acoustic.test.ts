import { expect, onTestFinished, test } from 'vitest';
import { MAX_TURN_AROUND_MS } from '../../../../shared/sound/measuring/bounds.ts';
import { next, openRoom, readyNode } from '../../../support/room.ts';

/** An acoustic run with one node, which claims to have a speaker and a microphone. */
async function runWithOneNode(algorithm = 'room') {
  const room = await openRoom();
  onTestFinished(room.close);
  const { connection, socket, close } = await readyNode(room.joinUrl, 'Ada');
  onTestFinished(close);
  const run = await room.start({ algorithm });
  await expect.poll(run.view).toMatchObject({ status: 'running', slotMs: 250 });
  const claim = (turnAroundMs) =>
    connection.send('reports', { runId: run.id, life: 0, reports: [], turnAroundMs });
  const report = { action: 'beep', heard: null, state: 'mis' };
  async function play(slots: number) {
    const reports = Array.from({ length: slots }, (_, slot) => ({ ...report, slot }));
    socket.emit('reports', { runId: run.id, life: 0, reports });
    await socket.emitWithAck('clock');
  }
  return { room, run, claim, play, socket };
}

test("the slot follows a node's growing turn-around, and the next run gets a new roll call", async () => {
  const { room, run, claim } = await runWithOneNode();
  for (const turnAroundMs of [200, 205, 90]) claim(turnAroundMs);
  await expect.poll(run.view).toMatchObject({ slotMs: 330 });
  expect(await room.room()).toMatchObject({
    rollCall: 'due',
    nodes: [{ health: { turnAroundMs: 200 } }],
  });
});

test('a node cannot stretch the slot without limit', async () => {
  const { room, run, claim } = await runWithOneNode();
  claim(MAX_TURN_AROUND_MS + 1);
  await expect.poll(room.room).toMatchObject({ nodes: [] });
  expect(await run.view()).toMatchObject({ slotMs: 250 });
});

test('removing the slowest device shortens the slot of the run under way', async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  onTestFinished((await readyNode(room.joinUrl, 'Ada')).close);
  onTestFinished((await readyNode(room.joinUrl, 'Bo', { roundTripMs: 600 })).close);
  const run = await room.start({ algorithm: 'room' });
  await expect.poll(run.view).toMatchObject({ status: 'running', slotMs: 750 });
  await room.call('DELETE', '/room/nodes/Bo');
  expect(await run.view()).toMatchObject({ slotMs: 250 });
});

test('slots that a node played on through a pause do not count, and it keeps its life', async () => {
  const { run, play, socket } = await runWithOneNode('luby');
  await run.act('pause');
  await play(200);
  const [{ part: assignment }] = await Promise.all([next(socket, 'run'), run.act('resume')]);
  expect(assignment).toMatchObject({ life: 0, unreportedSlot: 0 });
});

test('the slot shortens again once a latency has stayed low', async () => {
  const { run, claim } = await runWithOneNode();
  claim(300);
  await expect.poll(run.view).toMatchObject({ slotMs: 430 });
  for (let slot = 0; slot < 20; slot++) claim(125);
  await expect.poll(run.view).toMatchObject({ slotMs: 255 });
});

async function hallWithOneSlowPhone() {
  const room = await openRoom();
  onTestFinished(room.close);
  const nodes = [];
  for (const [at, roundTripMs] of [...Array(11).fill(100), 550].entries()) {
    nodes.push(await readyNode(room.joinUrl, `${at}`, { roundTripMs, hearsAll: true }));
    onTestFinished(nodes[at].close);
  }
  const reasons = [];
  for (const [at, { socket }] of nodes.entries()) {
    socket.on('run', (brief) => {
      reasons[at] = brief?.leftOut;
    });
  }
  async function start(request = {}) {
    const run = await room.start({ algorithm: 'room', ...request });
    await expect.poll(async () => (await run.view()).status).not.toBe('preparing');
    const { slotMs, states, error } = await run.view();
    return { run, outcome: error ?? [slotMs, Object.keys(states).length] };
  }
  return { room, nodes, reasons, start };
}

test('one slow phone of twelve watches and is told why, unless the host or the graph wants it', async () => {
  const { room, reasons, start } = await hallWithOneSlowPhone();
  expect((await start()).outcome).toEqual([250, 11]);
  await expect.poll(() => reasons[11]).toBe('too-slow');
  expect((await start({ graph: 'ring:12' })).outcome).toEqual([788, 12]);
  await room.call('PATCH', '/room', { maxSlotMs: 700 });
  expect((await start()).outcome).toEqual([700, 12]);
  await room.call('PATCH', '/room', { maxSlotMs: 200 });
  expect((await start()).outcome).toContain('No phone can keep to slots of 200 ms');
});

test('a phone that outgrows the longest slot in a run is taken out, and the slot stays', async () => {
  const { room, nodes, reasons, start } = await hallWithOneSlowPhone();
  await room.call('PATCH', '/room', { maxSlotMs: 300 });
  const { run } = await start();
  nodes[0].connection.send('reports', { runId: run.id, life: 0, reports: [], turnAroundMs: 400 });
  await expect.poll(() => reasons[0]).toBe('too-slow');
  expect(await run.view()).toMatchObject({ slotMs: 250 });
});

test('asked to go faster than it can, a run goes as fast as it can before it refuses', async () => {
  const { run } = await runWithOneNode();
  await run.act('pace', { slotMs: 480 });
  expect(await run.act('pace', { slotMs: 240 })).toMatchObject({ slotMs: 250 });
  await expect(run.act('pace', { slotMs: 125 })).rejects.toThrow('at least 250 ms');
});

test("a node that was tested afresh during an overlay's roll call still gets its place", async () => {
  const room = await openRoom();
  onTestFinished(room.close);
  const nodes = [await readyNode(room.joinUrl, 'Ada'), await readyNode(room.joinUrl, 'Bo')];
  for (const { close } of nodes) onTestFinished(close);
  // A listener for any event runs first, and so before the node's answer.
  nodes[1].socket.onAny((event) => event === 'rollCall' && nodes[1].claimReady('afresh'));
  const run = await room.start({ algorithm: 'room', graph: 'path:2' });
  await expect.poll(async () => (await run.view()).status).not.toBe('preparing');
  expect(await run.view()).toMatchObject({ status: 'running', edges: [['Ada', 'Bo']] });
});
