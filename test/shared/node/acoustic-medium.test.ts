import { expect, test } from 'vitest';
import { subsetOf } from '../../../shared/calibration/calibrate.ts';
import { selfTest } from '../../../shared/calibration/self-test.ts';
import { ModelledRun } from '../../../shared/simulation/room-model/modelled-run.ts';
import { ModelledRoom } from '../../../shared/simulation/room-model/room.ts';
import { beepsToRecover } from '../../support/modelled-rooms.ts';

const devices = [0, 2].map((xM) => ({ xM, yM: 0, inputMs: 100, outputMs: 60, sampleRate: 48_000 }));
const pair = () => new ModelledRoom({ devices, rt60S: 0, seed: 1 });
const calibration = await pair().calibrate();

test.each([
  ["the listener's input", 1, 'inputMs', 80, 160],
  ["the listener's input", 1, 'inputMs', -80, 160],
  ["the sender's output", 0, 'outputMs', 40, 200],
])('recovers from a step in %s', async (_, device, side, stepMs, roundTripMs) => {
  const room = pair();
  const { beeps, run } = await beepsToRecover(room, calibration, () => {
    room.devices[device].hardware[side] += stepMs;
  });
  expect(beeps).toBeLessThanOrEqual(10);
  expect(Math.abs(run.media[0].roundTripMs - roundTripMs)).toBeLessThan(3);
});

test('skips a beep that would be late, and listens instead', async () => {
  const room = pair();
  const [medium] = new ModelledRun(room, calibration).media;
  expect(await room.time.run(medium.exchange(0, 20, true))).toMatchObject({
    sent: false,
    heard: false,
  });
});

test('a slot that could not be listened to is not silence', async () => {
  const room = pair();
  room.devices[0].measure = async () => undefined;
  const [medium] = new ModelledRun(room, calibration).media;
  expect(await room.time.run(medium.exchange(0, 1000, false))).toEqual({
    heard: null,
    sent: false,
  });
});

test("a newcomer's self-test is not taken for a beep", async () => {
  const room = pair();
  const run = new ModelledRun(room, subsetOf(calibration, [0]));
  const joining = room.time
    .until(1)
    .then(() => selfTest(room.devices[1], { ...room.sound, seed: 1 }));
  const heard = [];
  await run.play([{ beeps: () => false, finish: (bit) => heard.push(bit) }], (slot) => slot < 9);
  expect((await joining).ok).toBe(true);
  expect(heard).toEqual(Array(10).fill(false));
});
