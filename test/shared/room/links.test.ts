import { expect, test } from 'vitest';
import { LEFT_OUT } from '../../../shared/protocol/left-out.ts';
import { openHall, row } from '../../support/quick-hall.ts';

const neighboursOf = ({ edges }, name) =>
  edges
    .filter((ends) => ends.includes(name))
    .map((ends) => ends.find((end) => end !== name))
    .sort();

async function stableRow(request = {}, setting = {}) {
  const hall = await openHall({ devices: row(8), rt60S: 0.2 }, setting);
  const run = hall.start({ graph: 'near:1', ...request });
  await run.untilStable();
  return { hall, run };
}

test('a phone whose neighbours leave is linked with the next nearest, and its screen shows that', async () => {
  const { hall, run } = await stableRow();
  expect(neighboursOf(run.view, '0')).toEqual(['1']);
  hall.have(1, 'leave');
  await hall.pass(20);
  expect(neighboursOf(run.view, '0')).toEqual(['2']);
  expect(hall.screenOf(0).neighbours).toMatchObject([{ name: '2' }]);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, falseAlarms: 0 } });
  expect(run.times.heldMs).toBeCloseTo(0);
});

test('a neighbour that leaves during the first election is replaced only once that is over', async () => {
  const hall = await openHall({ devices: row(8) });
  const run = hall.start({ graph: 'near:1', algorithm: 'levels', wake: 'host' });
  await hall.until(() => run.view.slot >= 1);
  hall.have(1, 'leave');
  await hall.until(() => run.view.slot >= 10);
  for (const node of ['0', '2', '3', '4', '5', '6', '7']) run.act({ action: 'wake', node });
  await run.untilStable();
  expect(neighboursOf(run.view, '0')).toEqual([]);
  const { slot } = run.view;
  await hall.until(() => run.view.slot >= slot + 10);
  expect(run.view.slot).toBeLessThan(40);
  expect(neighboursOf(run.view, '0')).toEqual(['2']);
});

test('a neighbour is replaced after 40 slots, if the run has never been stable', async () => {
  const hall = await openHall({ devices: row(8) });
  const run = hall.start({ graph: 'near:1', algorithm: 'room', wake: 'host' });
  await hall.until(() => run.view.slot >= 1);
  hall.have(1, 'leave');
  await hall.until(() => run.view.slot >= 39);
  expect(neighboursOf(run.view, '0')).toEqual([]);
  await hall.until(() => run.view.slot >= 50);
  expect(neighboursOf(run.view, '0')).toEqual(['2']);
});

test('a crash changes no link', async () => {
  const { hall, run } = await stableRow();
  const { edges } = run.view;
  run.act({ action: 'crash', node: '1' });
  hall.have(7, 'reload');
  await hall.pass(20);
  expect(run.view.edges).toEqual(edges);
});

test('an algorithm that halts keeps its links, since it could not repair what new ones break', async () => {
  const { hall, run } = await stableRow({ algorithm: 'luby' });
  const { edges } = run.view;
  hall.have(1, 'leave');
  await hall.pass(10);
  run.act({ action: 'roll-call' });
  await hall.pass(20);
  expect(hall.rollCallsS).toHaveLength(2);
  expect(run.view.edges).toEqual(edges);
});

test('a phone that the host drags on the map gets the neighbours of its new seat', async () => {
  const { hall, run } = await stableRow();
  const { seating } = hall.room.survey;
  const [x, y] = seating.of(hall.room.lobby.find('7'));
  hall.room.moveNode('0', [x + 0.1, y]);
  await hall.pass(5);
  expect(neighboursOf(run.view, '0')).toContain('7');
  expect(neighboursOf(run.view, '0')).not.toContain('1');
});

test.each([
  ['quick', 40],
  ['samples', 22],
])(
  'a phone that moves far is noticed on the %s air, measured again and linked anew',
  async (air, xM) => {
    const { hall, run } = await stableRow({}, { air });
    // An inactive node hears a member in every slot, so its levels show the move at once.
    const mover = Object.keys(run.view.states).find((name) => run.view.states[name] === 'inactive');
    const before = neighboursOf(run.view, mover);
    hall.have(mover, 'move', { xM, yM: 0 });
    await hall.until(() => !neighboursOf(run.view, mover).includes(before[0]), 40);
    expect(neighboursOf(run.view, mover)).toEqual(['7']);
    expect(run.times.heldMs).toBeCloseTo(0);
  },
);

test.each([
  ['too-quiet', { speakerDb: -25 }, { speakerDb: 0 }],
  ['muffled', { inPocket: true, speakerDb: 5 }, { inPocket: false }],
])(
  'a phone that is %s gets no link, is told so, and enters once that is mended',
  async (trouble, fault, mended) => {
    const hall = await openHall({ devices: row(8, { 3: fault }), rt60S: 0.2 }, { air: 'samples' });
    const run = hall.start({ graph: 'near:2' });
    await run.untilStable();
    const { phone } = hall.phones[3].page;
    expect(Object.keys(run.view.states)).not.toContain('3');
    expect(hall.screenOf(3)).toMatchObject({ kind: 'watching', reason: trouble });
    expect(run.view.watching).toEqual([
      { name: '3', code: trouble, reason: LEFT_OUT[trouble].host },
    ]);
    expect(phone.linkTrouble.value).toBe(trouble);
    const { nodes } = await hall.time.run(hall.room.facts());
    expect(nodes.filter(({ linkTrouble }) => linkTrouble)).toMatchObject([{ name: '3' }]);

    Object.assign(hall.phones[3].hardware, mended);
    await hall.until(() => neighboursOf(run.view, '3').length > 0);
    expect(phone.linkTrouble.value).toBeNull();
  },
);

test('in the open air of a hall, a phone that is turned down watches', async () => {
  const hall = await openHall({ devices: row(10, { 3: { speakerDb: -30 } }) });
  const run = hall.start();
  await run.untilStable();
  expect(hall.screenOf(3)).toMatchObject({
    kind: 'watching',
    reason: expect.stringMatching(/too-quiet|muffled/),
  });
});

test('a player that a later roll call finds turned down leaves the run, and its links go', async () => {
  const { hall, run } = await stableRow();
  hall.phones[3].hardware.speakerDb = -30;
  run.act({ action: 'roll-call' });
  await hall.pass(20);
  expect(run.view).toMatchObject({ valid: true, states: { 3: 'away' } });
  expect(neighboursOf(run.view, '3')).toEqual([]);
});

test('a phone that the host marks as moved is measured again, even if it was dragged', async () => {
  const { hall, run } = await stableRow();
  hall.room.moveNode('0', hall.room.survey.seating.of(hall.room.lobby.find('0')));
  hall.have(0, 'move', { xM: 4.3, yM: 1.5 });
  run.act({ action: 'moved', node: '0' });
  await hall.pass(15);
  expect(neighboursOf(run.view, '0')).toEqual([expect.stringMatching(/[34]/)]);
  expect(run.livesOf(0)).toHaveLength(1);
  expect(run.times.heldMs).toBeCloseTo(0);
});

test('K starts lower in a small room, until the host sets it', async () => {
  const nearestOf = async ({ time, room }) => (await time.run(room.facts())).nearest;
  const halls = [
    await openHall({ devices: 6 }),
    await openHall({ devices: 9 }),
    await openHall({ devices: 20 }),
  ];
  for (const [at, nearest] of [2, 3, 4].entries()) expect(await nearestOf(halls[at])).toBe(nearest);
  halls[0].room.configure({ nearest: 5 });
  expect(await nearestOf(halls[0])).toBe(5);
});

test('of two phones, one that has moved is measured by a roll call, and keeps its link', async () => {
  const hall = await openHall({ devices: row(2) });
  const run = hall.start({ graph: 'near:1' });
  await run.untilStable();
  run.act({ action: 'moved', node: '0' });
  await hall.pass(20);
  expect(hall.rollCallsS).toHaveLength(2);
  expect(run.view.edges).toHaveLength(1);
});

test('phones that are pocketed before the run is stable are noticed, so that it becomes stable', async () => {
  const devices = row(10).map((device) => ({ ...device, selfDb: 20 }));
  const hall = await openHall({ devices, rt60S: 0.2, noiseDb: -62 }, { air: 'samples' });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.phase.status === 'running');
  for (const device of [3, 4]) hall.have(device, 'pocket');
  await hall.until(() => run.view.states[3] === 'away' || run.view.states[4] === 'away');
  await run.untilStable();
  expect(hall.shortCalls[0]).toContain('3');
});

test('a phone that was long too faint, and is turned up and reloaded, is called at once', async () => {
  const hall = await openHall({ devices: row(8, { 3: { speakerDb: -30 } }) });
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(170);
  hall.phones[3].hardware.speakerDb = 0;
  hall.have(3, 'reload');
  await hall.until(() => run.livesOf(3).length === 1, 20);
  expect(run.view.watching).toEqual([]);
});
