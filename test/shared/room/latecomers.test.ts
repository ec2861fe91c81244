import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';

const joining = (...atS: number[]) =>
  atS.map((atS, late) => ({ atS, device: 8 + late, does: 'join' }));
const namesIn = ({ states }) => Object.keys(states).filter((name) => states[name] !== 'away');

test('latecomers watch, are told so, and enter together once the run has been stable', async () => {
  const hall = await openHall({ devices: row(11), events: joining(0.5, 3, 5) });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  expect(hall.rollCallsS).toHaveLength(1);
  expect(run.phase.latecomers).toBe(3);
  expect(hall.screenOf(8)).toMatchObject({ kind: 'watching', reason: 'late' });

  await hall.until(() => namesIn(run.view).length === 11);
  expect(hall.rollCallsS).toHaveLength(2);
  expect(new Set([8, 9, 10].map((name) => run.livesOf(name)[0].plan.firstSlot)).size).toBe(1);
});

test('a paused run is held for nobody, until the host lets them in', async () => {
  const hall = await openHall({ devices: row(9), events: joining(25) });
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(24);
  run.act({ action: 'pause' });
  await hall.pass(60);
  expect(hall.rollCallsS).toHaveLength(1);
  run.act({ action: 'roll-call' });
  await hall.until(() => run.livesOf(8).length === 1);
  await hall.pass(10);
  expect(run.phase).toMatchObject({ paused: true, held: false, latecomers: 0 });
});

test('a Start during the roll call uses that one, whoever has come meanwhile', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1000) });
  void hall.room.callRoll();
  hall.have(8, 'join');
  await hall.pass(4);
  expect(hall.room.lobby.soundNodes).toHaveLength(9);
  const run = hall.start();
  await hall.until(() => run.phase.status === 'running');
  expect(hall.rollCallsS).toHaveLength(1);
  expect(Object.keys(run.view.states)).toHaveLength(8);
});

test('more latecomers than lanes widen the sound, and every node keeps its lane', async () => {
  const events = Array.from({ length: 10 }, (_, late) => ({
    atS: 1,
    device: 16 + late,
    does: 'join',
  }));
  const hall = await openHall({
    devices: row(26),
    events: [...events, { atS: 9, device: 0, does: 'leave' }],
  });
  const lanes = new Set();
  const beep = hall.air.beep.bind(hall.air);
  hall.air.beep = (sound) => {
    if (sound.from < 16) lanes.add(sound.lane - sound.from);
    beep(sound);
  };
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  const { soundMs } = run.view;
  await hall.pass(60);
  expect(namesIn(run.view)).toHaveLength(25);
  expect(run.view.soundMs).toBeGreaterThan(soundMs);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, falseAlarms: 0 } });
  expect([...lanes]).toEqual([0]);
});

test.each([
  ['reload', {}],
  ['lock', { forS: 5 }],
])(
  'after a %s, a phone whose audio is the same enters again with no hold',
  async (does, details) => {
    const hall = await openHall({ devices: row(8) });
    const run = hall.start({ graph: 'near:2' });
    await run.untilStable();
    hall.have(3, does, details);
    await hall.until(() => run.livesOf(3).length === 2, 20);
    expect(hall.rollCallsS).toHaveLength(1);
    expect(run.times.heldMs).toBeCloseTo(0);
  },
);

test('a phone whose latency differs after a reload is measured before it plays again', async () => {
  const hall = await openHall({ devices: row(8) });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  hall.have(3, 'reload');
  hall.phones[3].hardware.outputMs += 90;
  await hall.until(() => run.livesOf(3).length === 2);
  await hall.pass(15);
  expect(hall.rollCallsS).toHaveLength(2);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0 } });
});

test('a phone that misses every roll call holds the run twice, and is then told why it watches', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  run.on('phase', ({ held }) => held && hall.have(8, 'stall', { forS: 9 }));
  await hall.pass(200);
  expect(hall.rollCallsS).toHaveLength(3);
  expect(hall.screenOf(8)).toMatchObject({ kind: 'watching', reason: 'not-measured' });
});

test('in open air, a latecomer waits until it has been in a roll call with every player', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start();
  await hall.until(() => run.phase.held);
  hall.have(0, 'stall', { forS: 10 });
  await hall.until(() => run.livesOf(8).length === 1);
  expect(hall.rollCallsS).toHaveLength(3);
  expect(run.view.edges).toHaveLength((9 * 8) / 2);
});

test('a hold waits for a player that is out of touch, which would beep through its roll call', async () => {
  const hall = await openHall({ devices: row(9), events: joining(30) });
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(29);
  hall.have(0, 'stall', { forS: 10 });
  await hall.pass(9.5);
  expect(run.phase).toMatchObject({ latecomers: 1, held: false });
  await hall.until(() => run.livesOf(8).length === 1);
});

test('a latecomer that was out of touch during two holds still gets one of its own', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.phase.latecomers === 1);
  hall.have(8, 'stall', { forS: 40 });
  for (let holds = 0; holds < 2; holds++) {
    await hall.pass(3);
    run.act({ action: 'roll-call' });
    await hall.until(() => !run.phase.held);
  }
  await hall.until(() => run.livesOf(8).length === 1);
  expect(hall.rollCallsS).toHaveLength(4);
});
