import { afterEach, beforeEach, expect, test } from 'vitest';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { membersOf, openRoom, socketNode } from '../../../support/room.ts';

let room;
const nodes = [];

beforeEach(async () => {
  room = await openRoom();
});
afterEach(async () => {
  for (const node of nodes.splice(0)) node.close();
  await room.close();
});

async function join(name, hello = {}) {
  const node = socketNode(room.joinUrl, { name, ...hello });
  nodes.push(node);
  const { token } = await node.welcome;
  await expect.poll(room.statuses).toMatchObject({ [name]: 'failed' });
  return { ...node, token };
}
const start = (settings) =>
  room.start({ algorithm: 'room', medium: 'simulated', seed: 7, slotMs: 5, ...settings });
async function until(run, wanted) {
  await expect.poll(run.view).toMatchObject(wanted);
  return run.view();
}
const elected = (run, more = {}) =>
  until(run, { stableAtSlot: expect.any(Number), valid: true, ...more });
const finish = async (settings) =>
  until(await start({ slotMs: 1, ...settings }), { status: 'finished' });

test.each(algorithms.filter(({ problem }) => !problem).map(({ name }) => name))(
  '%s elects an MIS of a ring of bots',
  async (algorithm) => {
    const view = await finish({ algorithm, graph: 'ring:6', slots: 500 });
    expect(view).toMatchObject({ slot: 500, valid: true, medium: 'simulated' });
    expect([
      ['0', '3'],
      ['1', '4'],
      ['2', '5'],
      ['0', '2', '4'],
      ['1', '3', '5'],
    ]).toContainEqual(membersOf(view));
    expect(await room.statuses()).toEqual({});
  },
);

test('nodes on sockets do exactly what bots do with the same seed', async () => {
  const actions = async () => {
    const run = await start({ graph: 'path:3', slots: 40, falseAlarm: 0.05 });
    await until(run, { status: 'finished' });
    return (await run.records())
      .filter(({ type }) => type === 'slot')
      .map((slot) => slot.actions + slot.heard + slot.states);
  };
  const ofBots = await actions();
  for (const name of ['2', '0', '1']) await join(name);
  expect(ofBots).toHaveLength(40);
  expect(await actions()).toEqual(ofBots);
});

test('the referee counts the errors that the medium makes', async () => {
  const deaf = await finish({ graph: 'clique:3', slots: 40, miss: 1 });
  expect(deaf.channel.missed).toBe(deaf.channel.beepsToHear);
  expect(deaf.channel.missed).toBeGreaterThan(0);
  expect(deaf).toMatchObject({
    valid: false,
    conflicts: [
      ['0', '1'],
      ['0', '2'],
    ],
    channel: { falseAlarms: 0 },
  });
});

test('nodes that have crashed add nothing to the counts of the channel', async () => {
  const { channel } = await finish({ graph: 'clique:4', slots: 40, miss: 0.5, crash: '75%@0' });
  expect(channel).toMatchObject({ beepsToHear: 0, missed: 0, deaf: 0 });
  expect(channel.listened).toBeLessThan(40);
});

test('a crashed member is replaced, and is inactive when revived', async () => {
  const run = await start({ graph: 'clique:4' });
  const [member] = membersOf(await elected(run));
  await run.act('crash', { node: member });
  await elected(run, { states: { [member]: 'away' } });
  await run.act('revive', { node: member });
  await elected(run, { states: { [member]: 'inactive' } });
});

test('the host wakes one sleeper', async () => {
  const run = await start({ graph: 'pairs:4', wake: 'host' });
  await run.act('wake', { node: '0' });
  await until(run, { states: { 0: 'mis', 2: 'asleep' } });
});

test('a paused run moves one slot for each step', async () => {
  const run = await start({ graph: 'ring:5', slotMs: 10_000 });
  await run.act('pause');
  await run.act('pace', { slotMs: 1 });
  for (const slot of [1, 2]) {
    await run.act('step');
    await until(run, { slot, paused: true });
  }
  await run.act('resume');
  await elected(run, { paused: false });
});

test('a latecomer finds itself covered', async () => {
  await join('early');
  const run = await start({});
  await elected(run);
  await join('late');
  await elected(run, { states: { early: 'mis', late: 'inactive' }, edges: [['early', 'late']] });
});

test('a node whose connection drops keeps its life, and every report arrives once', async () => {
  const { socket } = await join('flaky');
  await join('steady');
  const run = await start({ slotMs: 20 });
  await elected(run);
  socket.io.engine.close();
  await until(run, { states: { flaky: 'away' } });
  await until(run, { states: { flaky: expect.not.stringMatching('away') }, complete: true });
  const { slot } = await run.stop();

  const records = await run.records();
  const reported = records.flatMap((record) => {
    if (record.type === 'late' && record.seat === 0) {
      return record.reports.map((report) => report.slot);
    }
    return record.type === 'slot' && record.actions[0] !== '-' ? [record.slot] : [];
  });
  expect(records.filter(({ type }) => type === 'node')).toHaveLength(2);
  expect(reported.slice(0, slot)).toEqual([...Array(slot).keys()]);
});

test('a node that never reports cannot stop the others', async () => {
  const { socket } = await join('idler');
  socket.off('slot');
  await room.call('PUT', '/room/bots', { count: 2 });
  expect(await finish({ slots: 30 })).toMatchObject({ slot: 30, complete: false });
});

test('a reload comes back as the same node, and a duplicated tab as another', async () => {
  const first = await join('Ada');
  const twin = socketNode(room.joinUrl, { name: 'Ada', token: first.token });
  nodes.push(twin);
  expect((await twin.welcome).name).toBe('Ada 2');
  twin.socket.emit('leave');
  first.close();
  await join('Ada', { token: first.token });
  await expect.poll(room.statuses).toEqual({ Ada: 'failed' });
});

test('a node on a slow network is waited for in every slot', async () => {
  const { connection } = await join('far');
  const send = connection.send.bind(connection);
  connection.send = (...message) => setTimeout(send, 80, ...message);
  const run = await start({ slots: 45, slotMs: 1 });
  await until(run, { status: 'finished' });
  expect((await run.records()).filter(({ type }) => type === 'late')).toEqual([]);
});

test('a run that is replaced while it waits for a node sends nothing into the next', async () => {
  const { socket } = await join('watcher');
  const old = await start({});
  await elected(old);
  const late = socketNode(room.joinUrl, { name: 'late' });
  nodes.push(late);
  late.socket.off('run');
  await until(old, { states: { late: expect.any(String) } });

  const events = [];
  socket.on('run', ({ id }) => id === old.id || events.push('run'));
  socket.on('slot', ({ slot }) => events.includes('run') && events.push(slot));
  await start({});
  await expect.poll(() => events.find((event) => event !== 'run')).toBeDefined();
  expect(events.find((event) => event !== 'run')).toBe(0);
});
