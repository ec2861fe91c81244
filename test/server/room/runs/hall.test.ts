import { expect, onTestFinished, test } from 'vitest';
import { placeErrorsM } from '../../../../server/hall/map-accuracy.ts';
import { distanceBetween } from '../../../../shared/beeping/graph/scaling.ts';
import { reportAmong, scatteredSeats, seatedNodes } from '../../../support/hall.ts';
import { membersOf, next, openRoom } from '../../../support/room.ts';

/** A row with ever wider gaps, and one seat off it that tells the map's two sides apart. */
const SEATS = [
  [0, 0],
  [1, 0],
  [2.5, 0],
  [4.5, 0],
  [7, 0],
  [0, 1.2],
  [8, 0],
];
const NAMES = [...'abcdefg'];

async function openHall(count = 6, seats = SEATS) {
  const room = await openRoom();
  const hall = seatedNodes(room.joinUrl, seats);
  onTestFinished(() => {
    hall.close();
    return room.close();
  });
  const nodes = [];
  for (let at = 0; at < count; at++) nodes.push(await hall.join(NAMES[at]));
  const positions = async () => (await room.room()).nodes.map(({ position }) => position);
  return { room, hall, nodes, positions };
}

async function started(room, request) {
  const run = await room.start({ algorithm: 'levels', seed: 1, ...request });
  await expect.poll(run.view).toMatchObject({ status: 'running' });
  return run;
}
const linksOf = ({ edges }) => edges.map((ends) => ends.toSorted().join('')).sort();

test('a roll call puts the nodes on the map, and K redraws their links', async () => {
  const { room, positions } = await openHall();
  expect(await positions()).toEqual(Array(6).fill(undefined));
  await room.call('POST', '/room/roll-call');
  expect(Math.max(...placeErrorsM(await positions(), SEATS))).toBeLessThan(0.05);
  const { measured, nodes } = await room.call('PATCH', '/room', { nearest: 1 });
  expect(measured.nearLinks.map(({ a, b }) => a + b)).toEqual(['ab', 'af', 'bc', 'cd', 'de']);
  expect(nodes.map(({ health }) => health.duplex)).toEqual(Array(6).fill(true));
});

test('the map forms while the roll is still being called', async () => {
  const seats = scatteredSeats(10);
  const { room, nodes, positions } = await openHall(10, seats);
  const calls = nodes.map(({ socket }) => next(socket.off('rollCall'), 'rollCall'));
  const called = room.call('POST', '/room/roll-call');
  const [{ id, plan }] = await Promise.all(calls);
  const answer = (heard: number, part?: number) => {
    for (const [at, { socket }] of nodes.entries()) {
      const report = reportAmong(seats, at, plan);
      report.arrivals.fill(null, heard);
      socket.emit('rollCall', { id, report, part });
    }
  };
  answer(4, 1);
  await expect.poll(async () => (await positions()).filter(Boolean)).toHaveLength(4);
  expect(await room.room()).toMatchObject({ rollCall: 'running' });
  answer(10);
  await called;
  expect((await positions()).filter(Boolean)).toHaveLength(10);
});

test("the host's turn, mirror and drag outlast the next roll call", async () => {
  const { room, positions } = await openHall();
  await room.call('POST', '/room/roll-call');
  const [[x, y]] = await positions();
  await room.call('PATCH', '/room/map', { mirror: true, turnDeg: 90 });
  await room.call('PATCH', '/room/nodes/e', { position: [-20, 3] });
  const arranged = await positions();
  expect(distanceBetween(arranged[0], [-y, -x])).toBeLessThan(0.02);
  await room.call('POST', '/room/roll-call');
  const after = await positions();
  expect(after[4]).toEqual([-20, 3]);
  expect(Math.max(...after.map((seat, at) => distanceBetween(seat, arranged[at])))).toBeLessThan(
    0.05,
  );
});

test('a run on near:K tells each phone its neighbours, and its algorithm nothing of them', async () => {
  const { room, nodes, positions } = await openHall();
  const briefs = [];
  nodes[1].socket.on('run', (brief) => brief?.part && briefs.push(brief));
  const run = await started(room, { graph: 'near:1' });
  const view = await run.view();
  expect([linksOf(view), view.soundMs]).toEqual([['ab', 'af', 'bc', 'cd', 'de'], 173]);
  await expect.poll(() => briefs[0]?.neighbours).toMatchObject([{ name: 'a' }, { name: 'c' }]);
  expect(JSON.stringify(briefs[0].part.plan)).not.toMatch(/neighbour|lane/i);
  const graph = (await run.records()).find(({ type }) => type === 'graph');
  expect(graph.positions).toEqual(await positions());
});

test('a latecomer gets a lane and its links, and the others keep theirs', async () => {
  const { room, hall } = await openHall();
  const run = await started(room, { graph: 'near:1' });
  await hall.join('g');
  await run.act('roll-call');
  await expect
    .poll(async () => linksOf(await run.view()))
    .toEqual(['ab', 'af', 'bc', 'cd', 'de', 'eg']);
});

test('a latecomer that cannot hear while it plays is left to watch a run that needs it to', async () => {
  const { room, hall } = await openHall();
  const run = await started(room, { algorithm: 'colours', graph: 'near:1' });
  await hall.join('g', { floorWhilePlayingDb: -30 });
  await run.act('roll-call');
  await expect
    .poll(async () => (await run.records()).filter(({ type }) => type === 'graph'))
    .toHaveLength(2);
  expect((await room.room()).nodes[6].health.duplex).toBe(false);
  expect(Object.keys((await run.view()).states)).toEqual(NAMES.slice(0, 6));
});

test('a path is laid along the row of seats, whatever the order of joining', async () => {
  const { room } = await openHall(5, [
    [4, 0],
    [0, 0],
    [3, 0],
    [1, 0],
    [2, 0],
  ]);
  const run = await started(room, { graph: 'path' });
  expect(linksOf(await run.view())).toEqual(['ac', 'bd', 'ce', 'de']);
});

test('bots elect among made-up seats, and only a crashed member’s neighbours can change', async () => {
  const room = await openRoom({ bots: 40 });
  onTestFinished(room.close);
  const run = await started(room, { medium: 'simulated', graph: 'near:4', slotMs: 1 });
  await expect.poll(run.view).toMatchObject({ stableAtSlot: expect.any(Number) });
  const before = await run.view();
  const [member] = membersOf(before);
  await run.act('crash', { node: member });
  await expect
    .poll(run.view)
    .toMatchObject({ states: { [member]: 'away' }, stableAtSlot: expect.any(Number) });
  const after = membersOf(await run.view());
  const neighbours = before.edges.filter((ends) => ends.includes(member)).flat();
  const others = (members) => members.filter((name) => !neighbours.includes(name));
  expect(others(after)).toEqual(others(membersOf(before)));
  expect((await run.records()).find(({ type }) => type === 'graph').positions).toHaveLength(40);
});
