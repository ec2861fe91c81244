import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';

const HALF_DUPLEX = { gainDropDb: 30 };

test.each([
  ['levels', 'on a graph', {}, { graph: 'near:2' }],
  ['room', 'in open air', {}, {}],
  ['levels', 'with a phone that is deaf while it plays', { 2: HALF_DUPLEX }, { graph: 'near:2' }],
  ['room', 'if most are', { ...Array(4).fill(HALF_DUPLEX) }, { graph: 'near:2' }],
  ['room', 'without sender detection', {}, { graph: 'ring', without: ['sender-detection'] }],
  ['levels', 'on a simulated graph', { 2: HALF_DUPLEX }, { graph: 'ring', medium: 'simulated' }],
])('auto is %s %s', async (algorithm, _, changes, request) => {
  const hall = await openHall({ devices: row(6, changes) });
  const run = hall.start(request);
  await run.untilStable();
  expect(run.view.algorithm).toBe(algorithm);
  expect(run.digest.header.rules.algorithm).toBe(algorithm);
});

test.each([
  ['near:4', 4],
  ['near:8', 5],
  ['ring', 4],
  ['clique', 6],
])('on %s, auto gives levels a top of %i', async (graph, top) => {
  const hall = await openHall({ devices: row(40) });
  const run = hall.start({ graph, medium: 'simulated' });
  await run.untilStable();
  expect(run.digest.header.rules.set).toEqual({ top });
});

test("a phone that comes after the host's own roll call has its say", async () => {
  const events = [{ atS: 1000, device: 6, does: 'join' }];
  const hall = await openHall({
    devices: row(7, { ...Array(3).fill(HALF_DUPLEX), 6: HALF_DUPLEX }),
    events,
  });
  await hall.time.run(hall.room.callRoll());
  hall.have(6, 'join');
  await hall.pass(5);
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  expect(run.view).toMatchObject({ algorithm: 'room', states: { 6: expect.any(String) } });
});

test('a latecomer that does not suit what was chosen watches, and is told why', async () => {
  const events = [{ atS: 1, device: 6, does: 'join' }];
  const hall = await openHall({ devices: row(7, { 6: HALF_DUPLEX }), events });
  const run = hall.start({ algorithm: 'colours', graph: 'near:2' });
  await hall.pass(120);
  expect(run.livesOf(6)).toEqual([]);
  expect(hall.screenOf(6)).toMatchObject({ kind: 'watching', reason: 'half-duplex' });
  expect(hall.shortCalls).toHaveLength(1);
});

test('in levels, a phone that is deaf while it plays does not listen then, and may come late', async () => {
  const events = [{ atS: 1, device: 6, does: 'join' }];
  const hall = await openHall({ devices: row(7, { 2: HALF_DUPLEX, 6: HALF_DUPLEX }), events });
  const run = hall.start({ graph: 'near:1' });
  await hall.until(() => run.livesOf(6).length > 0);
  await hall.pass(30);
  expect([1, 2, 6].map((name) => run.livesOf(name)[0].plan.halfDuplex)).toEqual([
    undefined,
    true,
    true,
  ]);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, falseAlarms: 0, deaf: 0 } });
  expect(run.view.notes).toBeUndefined();
});

test('a host who insists on colours is told how many phones it does not suit', async () => {
  const hall = await openHall({ devices: row(6, { 2: HALF_DUPLEX }) });
  const run = hall.start({ algorithm: 'colours', graph: 'near:2' });
  await run.untilStable();
  expect(run.view.notes).toEqual([
    'colours needs nodes that hear while they beep, and 1 here cannot.',
  ]);
});

test('a run that is stopped before it has chosen leaves a recording of an algorithm that exists', async () => {
  const hall = await openHall({ devices: row(3) });
  const run = hall.start();
  expect(run.phase.algorithm).toBe('auto');
  run.stop();
  expect(run.records).toMatchObject([{ rules: { algorithm: 'room' } }, { type: 'end' }]);
  expect(run.phase.algorithm).toBe('room');
});

test('with no graph, an algorithm that must hear while it beeps runs on lanes among all in earshot', async () => {
  const connects = (a, b) => Math.abs(a - b) < 3;
  const hall = await openHall({ devices: row(4), rt60S: 0.2, connects }, { air: 'samples' });
  const run = hall.start({ algorithm: 'collision-detect' });
  await run.untilStable();
  expect(run.digest.header.sound.overlay).toBe(true);
  const edges = run.view.edges.map((ends) => ends.sort().join('')).sort();
  expect(edges).toEqual(['01', '02', '12', '13', '23']);
  expect(run.view.channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});
