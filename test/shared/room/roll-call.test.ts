import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';

/** How long a roll call of a dozen takes, if `meanwhile` happens so long into it. */
async function rollCallS(afterS = 0, meanwhile = (_hall) => {}) {
  const hall = await openHall({ devices: row(12) });
  const fromS = hall.time.nowS;
  hall.time.at(fromS + afterS, () => meanwhile(hall));
  await hall.time.run(hall.room.callRoll());
  return { hall, seconds: hall.time.nowS - fromS };
}
const { seconds: usualS } = await rollCallS();

test('a phone that leaves during a roll call adds nothing to it', async () => {
  const { seconds } = await rollCallS(2, (hall) => hall.have(5, 'leave'));
  expect(seconds).toBeCloseTo(usualS, 1);
});

test('an answer that a stall delays is hardly waited for, and is used when it comes', async () => {
  const hall = await openHall({ devices: row(12) });
  const fromS = hall.time.nowS;
  const run = hall.start({ graph: 'near:2' });
  await hall.pass(3.8);
  hall.have(5, 'stall', { forS: 8 });
  await hall.until(() => run.phase.status === 'running');
  expect(hall.time.nowS - fromS).toBeLessThan(usualS + 0.6);
  expect(run.livesOf(5)).toHaveLength(0);
  await hall.pass(20);
  expect(run.livesOf(5)).toHaveLength(1);
  expect(hall.rollCallsS).toHaveLength(1);
  expect(run.times.heldMs).toBeCloseTo(0);
});

test('answers that are lost on the network are never a fault of the phone', async () => {
  const hall = await openHall({ devices: row(12) });
  for (let calls = 0; calls < 3; calls++) {
    hall.have(5, 'stall', { forS: 8 });
    await hall.time.run(hall.room.callRoll());
    await hall.pass(10);
  }
  expect(hall.phones[5].page.phone.setup.value).toEqual({ step: 'ready' });
  expect(hall.room.survey.measured).toHaveLength(11);
});

test('a roll call that an outage kept from most phones is held again', async () => {
  const { hall } = await rollCallS(0, (hall) => {
    for (let device = 0; device < 9; device++) hall.have(device, 'stall', { forS: 7 });
  });
  expect(hall.room.survey.state).toBe('done');
});

test('a phone that misses a later roll call keeps its calibration, and still fits the others', async () => {
  // The latecomers shift the typical split of latency, against which a roll call measures.
  const skewed = { outputMs: 240, inputMs: 10 };
  const late = [4, 5, 6, 7, 8, 9, 10];
  const hall = await openHall({
    devices: row(11, Object.fromEntries(late.map((device) => [device, skewed]))),
    events: late.map((device) => ({ atS: 8, device, does: 'join' })),
  });
  const run = hall.start({ graph: 'near:2' });
  await hall.until(() => run.phase.latecomers === late.length);
  run.act({ action: 'roll-call' });
  hall.have(1, 'stall', { forS: 10 });
  await hall.pass(40);
  expect(run.livesOf(1)).toHaveLength(1);
  expect(Object.keys(run.view.states)).toHaveLength(11);
  expect(run.view).toMatchObject({ valid: true, channel: { missed: 0 } });
});

test('two phones that miss a roll call each keep the link that an earlier one found', async () => {
  const hall = await openHall({ devices: row(6) });
  await hall.time.run(hall.room.callRoll());
  for (const device of [0, 1]) {
    hall.have(device, 'stall', { forS: 12 });
    await hall.pass(3);
    await hall.time.run(hall.room.callRoll());
    await hall.pass(15);
  }
  const { measured } = await hall.time.run(hall.room.facts());
  expect(measured.linkCount).toBe(15);
});

test('a view of the room links only nodes that it lists, even if one leaves while it is made', async () => {
  const { hall } = await rollCallS();
  const making = hall.room.facts();
  hall.room.removeNode('0');
  const { nodes, measured } = await hall.time.run(making);
  const linked = new Set(measured.nearLinks.flatMap(({ a, b }) => [a, b]));
  expect(linked).toEqual(new Set(nodes.map(({ name }) => name)));
});

test('the host is warned of a poor map, in the lobby and by a run that starts on it', async () => {
  async function warningsIn(description) {
    const hall = await openHall(
      { devices: row(6), rt60S: 0.1, ...description },
      { air: 'samples' },
    );
    await hall.time.run(hall.room.callRoll());
    const { measured } = await hall.time.run(hall.room.facts());
    const run = hall.start({ graph: 'near:1' });
    await hall.until(() => run.phase.status === 'running');
    return [measured.mapWarning, run.phase.notes?.[0]];
  }
  const poor = expect.stringMatching(/of 6 phones have no sure seat.*call the roll again/);
  expect(await warningsIn({ connects: (a, b) => Math.abs(a - b) === 1 })).toEqual([poor, poor]);
  expect(await warningsIn({ devices: 6, widthM: 3, depthM: 3 })).toEqual([undefined, undefined]);
});
