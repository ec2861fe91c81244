import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';
import { membersOf } from '../../support/room.ts';

const slotsIn = (records) => records.filter(({ type }) => type === 'slot');
const verdictsIn = (records) =>
  slotsIn(records).map(({ states, errors, verdict }) => ({ states, errors, ...verdict }));

async function electing(request = {}, devices = row(8)) {
  const hall = await openHall({ devices });
  const run = hall.start({ graph: 'near:2', ...request });
  await hall.until(() => run.phase.status === 'running');
  return { hall, run };
}

test.each([
  [1, 4],
  [1, 10],
  [8, 10],
])('a stall that begins %i s into the run and lasts %i s changes no record', async (atS, forS) => {
  async function recorded(stalled: number[]) {
    const { hall, run } = await electing({ slots: 40 });
    await hall.pass(atS);
    for (const device of stalled) hall.have(device, 'stall', { forS });
    await hall.until(() => run.over);
    return verdictsIn(run.records);
  }
  const undisturbed = await recorded([]);
  expect(undisturbed).toHaveLength(40);
  for (const stalled of [[0], [3], [1, 2, 4, 5, 6, 7]]) {
    expect(await recorded(stalled)).toEqual(undisturbed);
  }
});

test('while a member is out of touch, the dashboard keeps its state and says what is missing', async () => {
  const { hall, run } = await electing();
  await run.untilStable();
  const before = run.view;
  const [member] = membersOf(before);
  hall.have(member, 'stall', { forS: 8 });
  await hall.pass(6);
  expect(run.view.slot).toBeGreaterThan(before.slot + 8);
  expect(run.view).toMatchObject({
    states: before.states,
    stableAtSlot: before.stableAtSlot,
    complete: false,
    channel: { falseAlarms: 0 },
  });
  await hall.pass(4);
  expect(run.view).toMatchObject({ complete: true, stableAtSlot: before.stableAtSlot });
});

test('a member that falls silent without a word is shown as away once it is replaced', async () => {
  const { hall, run } = await electing({ graph: undefined });
  await run.untilStable();
  const [member] = membersOf(run.view);
  hall.have(member, 'stall', { forS: 100 });
  hall.have(member, 'leave');
  await hall.until(() => run.view.states[member] === 'away');
  await run.untilStable();
  expect(membersOf(run.view)).toHaveLength(1);
  expect(slotsIn(run.news).filter(({ verdict }) => verdict.conflicts.length > 0)).toEqual([]);
});

test('after an outage too long to play through, a phone enters again with no roll call', async () => {
  const { hall, run } = await electing();
  await run.untilStable();
  const [member] = membersOf(run.view);
  hall.have(member, 'stall', { forS: 50 });
  await hall.until(() => run.livesOf(member).length === 2);
  await hall.pass(15);
  expect(hall.rollCallsS).toHaveLength(1);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, falseAlarms: 0 } });
});

test.each([0, 0.5, 2, 5, 6.5, 7, 8, 9])(
  'a stall of a member %d s into a hold costs neither its life nor the MIS',
  async (afterS) => {
    const { hall, run } = await electing();
    await run.untilStable();
    const before = run.view;
    const [member] = membersOf(before);
    hall.time.at(hall.time.nowS + afterS, () => hall.have(member, 'stall', { forS: 10 }));
    await hall.pass(0.01);
    run.act({ action: 'roll-call' });
    await hall.pass(45);
    expect(run.livesOf(member)).toHaveLength(1);
    expect(hall.rollCallsS).toHaveLength(2);
    expect(run.view.slot).toBeGreaterThan(before.slot + 20);
    expect(run.view).toMatchObject({
      states: before.states,
      stableAtSlot: before.stableAtSlot,
      channel: { missed: 0, falseAlarms: 0 },
    });
  },
);

test('a shorter slot waits for a member that is out of touch, which else would lose its place in time', async () => {
  const { hall, run } = await electing({}, row(8, { 7: { inputMs: 400 } }));
  await run.untilStable();
  const [member] = membersOf(run.view);
  const slotMs = run.phase.slotMs;
  hall.have(member, 'stall', { forS: 10 });
  hall.room.removeNode('7');
  await hall.pass(30);
  const slots = slotsIn(run.records);
  const [before, last] = slots.slice(-2);
  expect(last.timeMs - before.timeMs).toBeLessThan(slotMs - 100);
  expect(slots.filter(({ actions }) => actions.includes('s'))).toEqual([]);
});

test('an algorithm that halts starts only once a stalled phone can start with the others', async () => {
  const hall = await openHall({ devices: row(8) });
  await hall.time.run(hall.room.callRoll());
  hall.have(2, 'stall', { forS: 6 });
  const run = hall.start({ algorithm: 'luby', graph: 'near:2', slots: 60 });
  await hall.until(() => run.over);
  expect(run.view).toMatchObject({ valid: true, channel: { deaf: 0, skipped: 0 } });
  expect(Object.keys(run.view.states)).toHaveLength(8);
});

test('a member that the host crashes while it is out of touch causes no false alarm', async () => {
  const { hall, run } = await electing();
  await run.untilStable();
  const [member] = membersOf(run.view);
  hall.have(member, 'stall', { forS: 8 });
  run.act({ action: 'crash', node: member });
  await hall.pass(30);
  expect(run.view).toMatchObject({ valid: true, channel: { falseAlarms: 0 } });
  expect(hall.screenOf(member).kind).toBe('crashed');
});

test('a phone that is offline for minutes keeps its name and place until the run ends', async () => {
  const { hall, run } = await electing();
  hall.phones[2].switchOff();
  const { device } = hall.room.lobby.find('2');
  hall.room.lobby.disconnect(device, device.link);
  await hall.pass(130);
  expect(hall.room.lobby.admit('2').name).toBe('2 2');
  expect(run.view.states[2]).toBe('away');
  run.stop();
  await hall.pass(1);
  expect(hall.room.lobby.nodes.map(({ name }) => name)).not.toContain('2');
});
