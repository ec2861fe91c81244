import { expect, onTestFinished, test, vi } from 'vitest';
import { replay } from '../../../server/analysis/replay.ts';
import { placeErrorsM } from '../../../server/hall/map-accuracy.ts';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { RollCall } from '../../../shared/room/survey/roll-call.ts';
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
  expect(hall.shortCalls).toEqual([['8', '9', '10']]);
  expect(run.times.heldMs).toBeCloseTo(0);
  expect(new Set([8, 9, 10].map((name) => run.livesOf(name)[0].plan.firstSlot)).size).toBe(1);
});

test('where slots are long, the calls for eight latecomers fill the quiet between the beeps', async () => {
  const events = Array.from({ length: 8 }, (_, at) => ({ atS: 1, device: 6 * at, does: 'join' }));
  const hall = await openHall({ devices: row(48), events });
  const run = hall.start({ graph: 'near:2', slotMs: 1000 });
  await hall.until(() => hall.shortCalls.length === 1);
  const fromS = hall.time.nowS;
  await hall.until(() => namesIn(run.view).length === 48);
  expect(hall.time.nowS - fromS).toBeLessThan(18);
});

test.each([
  ['a slow latecomer enters before the next call', { late: { outputMs: 150, inputMs: 150 } }],
  ['the host changes the pace during a call', { slotMs: 777 }],
  ['the queue is long', { count: 20 }],
])('no sound of a short call meets the beeps, though %s', async (_, options) => {
  const { late = {}, slotMs, count = 10 } = options;
  const events = Array.from({ length: count }, (_, at) => ({
    atS: 1,
    device: 20 + at,
    does: 'join',
  }));
  const hall = await openHall({
    devices: row(20 + count, { 20: late, 21: late, 22: late }),
    events,
  });
  const run = hall.start({ graph: 'near:2' });
  const soundsMs = [];
  const answered = RollCall.prototype.answered;
  const spy = vi.spyOn(RollCall.prototype, 'answered').mockImplementation(async function () {
    await answered.call(this);
    const { only, startMs, timesMs, duplexCheckMs } = this.plan;
    const allMs = only?.checking.length ? [...timesMs, duplexCheckMs + 100] : timesMs;
    const playedMs = allMs.map((ms) => startMs + ms).filter((ms) => ms < hall.time.nowS * 1000);
    if (only) soundsMs.push(...playedMs);
  });
  onTestFinished(() => spy.mockRestore());
  await hall.until(() => hall.shortCalls.length > 0);
  await hall.pass(7);
  if (slotMs) run.act({ action: 'pace', slotMs });
  await hall.until(() => namesIn(run.view).length === 20 + count);

  const startsMs = run.records
    .filter(({ type }) => type === 'slot')
    .map(({ timeMs }) => run.times.startMs + timeMs);
  const meetsBeeps = (ms) =>
    startsMs.some((startMs) => ms > startMs - 60 && ms < startMs + run.view.soundMs);
  expect(soundsMs.length).toBeGreaterThan(2 * count);
  expect(soundsMs.filter(meetsBeeps)).toEqual([]);
});

test('a call that was made in a pause is made again if the run resumes in its midst', async () => {
  const hall = await openHall({ devices: row(9), events: joining(25) });
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(24);
  run.act({ action: 'pause' });
  await hall.pass(10);
  run.act({ action: 'let-in' });
  await hall.until(() => hall.shortCalls.length === 1);
  run.act({ action: 'resume' });
  await hall.until(() => run.livesOf(8).length === 1);
  expect(hall.shortCalls).toEqual([['8'], ['8']]);
});

test.each(['let-in', 'roll-call'])(
  'in a pause nobody is called, until the host says %s',
  async (action) => {
    const hall = await openHall({ devices: row(9), events: joining(25) });
    const run = hall.start({ graph: 'near:2' });
    await hall.pass(24);
    run.act({ action: 'pause' });
    await hall.pass(60);
    expect(hall.rollCallsS).toHaveLength(1);
    expect(hall.shortCalls).toEqual([]);
    run.act({ action });
    await hall.until(() => run.livesOf(8).length === 1);
    await hall.pass(10);
    expect(run.phase).toMatchObject({ paused: true, held: false, latecomers: 0 });
  },
);

test.each([6, 16])(
  'on samples, a latecomer to %i is placed between the beeps, and the run never stands still',
  async (count) => {
    const events = [{ atS: 12, device: count, does: 'join' }];
    const description = { devices: count + 1, seats: 'rows', widthM: 6, depthM: 4, bodies: true };
    const hall = await openHall({ ...description, rt60S: 0.3, events }, { air: 'samples' });
    const run = hall.start({ graph: 'near:3' });
    await hall.until(() => run.livesOf(count).length === 1);
    await hall.pass(8);
    const { seating } = hall.room.survey;
    const errorsM = placeErrorsM(
      hall.phones.map(({ name }) => seating.of(hall.room.lobby.find(name))),
      hall.phones.map(({ hardware }) => [hardware.xM, hardware.yM]),
    );
    expect(errorsM[count]).toBeLessThan(0.2);
    expect(hall.shortCalls).toHaveLength(1);
    expect(run.times.heldMs).toBeCloseTo(0);
    expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, falseAlarms: 0 } });
  },
);

test('a slower latecomer enters once the slot has grown, with no hold', async () => {
  const hall = await openHall({ devices: row(9, { 8: { inputMs: 300 } }), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  const { slotMs } = run.view;
  await hall.until(() => run.livesOf(8).length === 1);
  await hall.pass(15);
  expect(run.view.slotMs).toBeGreaterThan(slotMs + 50);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0, skipped: 0 } });
  expect(run.times.heldMs).toBeCloseTo(0);
});

test('a Start during the roll call uses that one, whoever has come meanwhile', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1000) });
  void hall.room.callRoll();
  hall.have(8, 'join');
  await hall.pass(4);
  expect(hall.room.lobby.soundDevices).toHaveLength(9);
  const run = hall.start();
  await hall.until(() => run.phase.status === 'running');
  expect(hall.rollCallsS).toHaveLength(1);
  expect(Object.keys(run.view.states)).toHaveLength(8);
});

test('more latecomers than lanes widen the sound, and every node keeps its lane', async () => {
  const events = Array.from({ length: 10 }, (_, late) => ({
    atS: 7,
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
  await hall.pass(90);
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
  expect(hall.shortCalls).toEqual([['3']]);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0 } });
});

test('a phone that is heard in no call is told why it watches, and is tried ever more seldom', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.phase.latecomers === 1);
  hall.phones[8].page.audio.answerRollCall = async () => undefined;
  await hall.pass(200);
  expect(hall.shortCalls).toHaveLength(5);
  expect(hall.screenOf(8)).toMatchObject({ kind: 'watching', reason: 'not-measured' });
});

test('in open air, a latecomer waits until every player has listened to it', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start();
  await hall.until(() => hall.shortCalls.length === 1);
  hall.have(0, 'stall', { forS: 10 });
  await hall.until(() => run.livesOf(8).length === 1);
  await hall.pass(3);
  expect(hall.shortCalls.length).toBeGreaterThan(1);
  expect(run.view.edges).toHaveLength((9 * 8) / 2);
});

test('a latecomer that is out of touch is called once it is back', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.phase.latecomers === 1);
  hall.have(8, 'stall', { forS: 40 });
  await hall.until(() => run.livesOf(8).length === 1);
  expect(hall.rollCallsS).toHaveLength(1);
});

test('if every player has gone, the roll is called for the latecomers', async () => {
  const leaving = [0, 1].map((device) => ({ atS: 10, device, does: 'leave' }));
  const coming = [2, 3].map((device) => ({ atS: 12, device, does: 'join' }));
  const hall = await openHall({ devices: row(4), events: [...leaving, ...coming] });
  const run = hall.start({ graph: 'near:1' });
  await hall.until(() => run.livesOf(2).length === 1 && run.livesOf(3).length === 1);
  expect(hall.rollCallsS).toHaveLength(2);
});

test('a short call ends with its run, and what it would have found is not used', async () => {
  const hall = await openHall(
    { devices: row(9), events: joining(1), rt60S: 0 },
    { air: 'samples' },
  );
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => hall.shortCalls.length === 1);
  await hall.pass(1);
  run.stop();
  await hall.pass(1);
  const emit = vi.spyOn(hall.air, 'emit');
  await hall.pass(15);
  expect(emit).not.toHaveBeenCalled();
  expect(hall.room.survey.measured).toHaveLength(8);
});

test('in a pause, the host can let in more latecomers than there are lanes', async () => {
  const hall = await openHall({ devices: row(20), events: joining(...Array(12).fill(20)) });
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(19);
  run.act({ action: 'pause' });
  await hall.until(() => run.phase.latecomers === 12);
  run.act({ action: 'let-in' });
  await hall.until(() => run.digest.nodes.length === 20);
  expect(run.phase).toMatchObject({ paused: true, latecomers: 0 });
});

test('a run that starts with one phone takes in others, one after another, and all hear each other', async () => {
  const events = [1, 2, 3].map((device) => ({ atS: 20 * device - 15, device, does: 'join' }));
  const hall = await openHall({ devices: row(4), events, rt60S: 0 }, { air: 'samples' });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.livesOf(3).length === 1);
  await hall.pass(10);
  expect(run.view).toMatchObject({ algorithm: 'levels', valid: true, channel: { missed: 0 } });
  expect(namesIn(run.view)).toHaveLength(4);
});

test.each(['acoustic', 'simulated'])(
  'on the %s medium a latecomer enters near:K with K neighbours, and changes no other link',
  async (medium) => {
    const hall = await openHall({ devices: row(9), events: joining(12) });
    const run = hall.start({ graph: 'near:2', medium });
    await run.untilStable();
    const before = run.view.edges;
    await hall.until(() => namesIn(run.view).length === 9);
    await hall.pass(10);
    run.stop();
    const { edges, valid, watching } = run.view;
    expect(edges.filter((ends) => ends.includes('8'))).toHaveLength(2);
    expect(edges.filter((ends) => !ends.includes('8'))).toEqual(before);
    expect({ valid, watching }).toEqual({ valid: true, watching: [] });
    expect((await replay(run.records, algorithms)).matches).toBe(true);
  },
);

test.each([
  ['no-place', { graph: 'ring', medium: 'simulated' }],
  ['no-place', { graph: 'ring' }],
  ['no-latecomers', { algorithm: 'luby', medium: 'simulated' }],
  ['no-latecomers', { algorithm: 'luby', graph: 'near:2' }],
])('a latecomer that has %s in %j is told so, and so is the host', async (code, request) => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start(request);
  await hall.pass(15);
  expect(run.view.watching).toEqual([{ name: '8', code, reason: expect.any(String) }]);
  expect(hall.screenOf(8)).toMatchObject({ kind: 'watching', reason: code });
});

test('the log follows a latecomer in, with a reason for each step', async () => {
  const hall = await openHall({ devices: row(9), events: joining(1) });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => namesIn(run.view).length === 9);
  const told = hall.room.survey.log.decisions
    .filter(({ devices }) => devices.some(({ name }) => name === '8'))
    .map(({ what, why }) => (why ? `${what}: ${why}` : what));
  expect(told.slice(-6)).toEqual([
    'unmeasured',
    'call: unmeasured',
    'being-called',
    'measured',
    'let-in: they are measured',
    'playing',
  ]);
});

test('a limit on slots that is set during a run holds only from the next', async () => {
  const hall = await openHall({ devices: row(8) });
  const run = hall.start({ graph: 'near:2' });
  await run.untilStable();
  hall.room.configure({ maxSlotMs: 150 });
  hall.have(3, 'reload');
  await hall.until(() => run.livesOf(3).length === 2, 20);
  expect(run.view.watching).toEqual([]);
});
