import { expect, onTestFinished, test, vi } from 'vitest';
import { placeErrorsM } from '../../../server/hall/map-accuracy.ts';
import { randomStream } from '../../../shared/random.ts';
import { RollCall } from '../../../shared/room/survey/roll-call.ts';
import { openHall } from '../../support/quick-hall.ts';

/** Four rows of five, and one more device in the middle, which joins 14 s after Start. */
function hallOfTwenty(latecomer = {}) {
  const seats = Array.from({ length: 20 }, (_, at) => ({
    xM: 1.2 * (at % 5),
    yM: 1.1 * Math.floor(at / 5),
  }));
  const devices = [...seats, { xM: 1.8, yM: 1.6, ...latecomer }].map((device) => ({
    selfDb: 20,
    ...device,
  }));
  return { devices, rt60S: 0.3, noiseDb: -62, events: [{ atS: 14, device: 20, does: 'join' }] };
}

function placeErrorsIn({ room, phones }) {
  return placeErrorsM(
    phones.map(({ name }) => room.survey.seating.of(room.lobby.find(name))),
    phones.map(({ hardware }) => [hardware.xM, hardware.yM]),
  );
}

test('a latecomer to a hall of slow phones enters within ten seconds of being called', async () => {
  const { devices, ...room } = hallOfTwenty();
  const slow = devices.map((device) => ({ ...device, inputMs: 200, outputMs: 150 }));
  const hall = await openHall({ ...room, devices: slow });
  const run = hall.start({ graph: 'near:3' });
  await hall.until(() => hall.shortCalls.length === 1);
  const calledS = hall.time.nowS;
  await hall.until(() => run.livesOf(20).length === 1);
  expect(hall.time.nowS - calledS).toBeLessThan(10);
});

test('an anchor that has left its seat is placed anew, and does not mislead the latecomer', async () => {
  const hall = await openHall(hallOfTwenty());
  const run = hall.start({ graph: 'near:3' });
  await hall.until(() => run.phase.status === 'running');
  hall.have(6, 'move', { xM: 3, yM: 2.7 });
  await hall.until(() => run.livesOf(20).length === 1);
  expect(hall.room.survey.calls.slice(1).map(({ devices }) => devices[0].name)).toEqual(['20']);
  expect(Math.max(...placeErrorsIn(hall))).toBeLessThan(0.2);
});

test.each([
  ['nothing else goes wrong', undefined],
  ['its input stalls before the anchors answer', 20],
  ["an anchor's input stalls before the answers", 6],
])('one chirp places a latecomer, though clocks are read 5 ms off and %s', async (_, stalling) => {
  const hall = await openHall(hallOfTwenty(), { air: 'samples' });
  for (const { hardware } of hall.phones) hardware.clockJitterMs = 5;
  const chirping = [];
  const answered = RollCall.prototype.answered;
  const spy = vi.spyOn(RollCall.prototype, 'answered').mockImplementation(async function () {
    await answered.call(this);
    if (!this.plan.only) return;
    chirping.push(this.plan.callers.map((caller) => this.callers[caller].device.name));
    if (stalling === undefined || chirping.length > 1) return;
    hall.phones[stalling].hardware.stalls = [{ atS: hall.time.nowS, lagMs: 20 }];
  });
  onTestFinished(() => spy.mockRestore());

  const run = hall.start({ graph: 'near:3' });
  await hall.until(() => run.livesOf(20).length === 1);
  const [chirps, answers] = chirping;
  expect(chirping).toHaveLength(2);
  expect(chirps).toEqual(['20']);
  expect(answers).toContain('6');
  expect(answers).not.toContain('20');
  expect(placeErrorsIn(hall)[20]).toBeLessThan(0.15);
});

/** Eight sharp clicks a second, as of typing. */
function clicks() {
  const [sampleRate, random] = [48_000, randomStream(1, 'clicks')];
  let envelope = 0;
  const samples = Float32Array.from({ length: 10 * sampleRate }, () => {
    envelope = random() < 8 / sampleRate ? 1 : 0.995 * envelope;
    return (envelope + 0.01) * (2 * random() - 1);
  });
  return { sampleRate, samples };
}

test.each([
  [false, 1],
  [true, 0],
])('among clicks, a latecomer (in a pocket: %s) enters %i times', async (inPocket, lives) => {
  const description = { ...hallOfTwenty({ inPocket }), noise: clicks(), noiseDb: -54 };
  const hall = await openHall(description, { air: 'samples' });
  const run = hall.start({ graph: 'near:3' });
  const calls = () => hall.shortCalls.filter((names) => names.includes('20')).length;
  await hall.until(() => calls() === 2 || run.livesOf(20).length > 0);
  expect(run.livesOf(20)).toHaveLength(lives);
});

test("a latecomer that is turned down is found as faint as it is, among its anchors' loud chirps", async () => {
  const hall = await openHall(hallOfTwenty({ speakerDb: -25, selfDb: 30 }), { air: 'samples' });
  const { survey, lobby } = hall.room;
  hall.start({ graph: 'near:3' });
  await hall.until(() => survey.measured.length === 21);
  const loudnessDb = (name) => survey.of(lobby.find(name).device).loudnessDb;
  expect(Math.abs(loudnessDb('20') - loudnessDb('6') + 25)).toBeLessThan(3);
});
