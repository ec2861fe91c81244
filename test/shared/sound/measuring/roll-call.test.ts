import { expect, test } from 'vitest';
import { placeErrorsM } from '../../../../server/hall/map-accuracy.ts';
import { distanceBetween } from '../../../../shared/beeping/graph/scaling.ts';
import { randomStream } from '../../../../shared/random.ts';
import { linksAt } from '../../../../shared/room/survey/links/reach.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { answerRollCall } from '../../../../shared/sound/measuring/roll-call.ts';
import { planRollCall } from '../../../../shared/sound/measuring/roll-call-plan.ts';
import { median } from '../../../../shared/statistics.ts';
import { latencyErrorsMs } from '../../../support/modelled-rooms.ts';
import { SoundRig } from '../../../support/sound-rig.ts';
import { typing } from '../../../support/typing.ts';

test.each([
  [1, 3.2],
  [4, 3.2],
  [30, 6],
  [60, 6.5],
  [256, 22.5],
])('calls all of %i nodes within %i s', (nodeCount, seconds) => {
  const plan = planRollCall({
    roundTripsMs: Array(nodeCount).fill(100),
    profile: profiles.audible,
    volume: 1,
    startMs: 0,
  });
  expect(new Set(plan.callers).size).toBe(nodeCount);
  expect(plan.endMs).toBeLessThan(seconds * 1000);
});

test('a node that gets the plan after its last turn gives no report', async () => {
  const room = new SoundRig({ devices: [{ inputMs: 50, outputMs: 50 }], rt60S: 0, seed: 1 });
  const [device] = room.devices;
  const answer = (startMs) => {
    const plan = planRollCall({ ...room.sound, roundTripsMs: [100], startMs });
    return room.time.run(
      answerRollCall(device, device.toAudio, { plan, index: 0, selfTest: { roundTripMs: 100 } }),
    );
  };
  expect(await answer(-2000)).toBeUndefined();
  expect(await answer(room.soonMs - 950)).toMatchObject({ arrivals: [null, expect.any(Object)] });
});

test('finds exactly a wired path, in digital silence', async () => {
  const connects = (a, b) => Math.abs(a - b) === 1;
  const room = new SoundRig({ devices: 4, connects, rt60S: 0, noiseDb: -Infinity, seed: 1 });
  expect(linksAt(await room.calibrate(), 1)).toMatchObject(
    [0, 1, 2].map((a) => ({ a, b: a + 1, marginal: false, oneWay: false })),
  );
});

test('separates output from input latency, and speaker from microphone, under echo', async () => {
  const room = new SoundRig({ devices: 5, rt60S: 0.5, gainSpreadDb: 12, seed: 2 });
  const calibration = await room.calibrate();
  expect(Math.max(...latencyErrorsMs(room, calibration))).toBeLessThan(3);
  const errorsDb = room.devices.map(
    ({ hardware }, at) =>
      calibration.devices[at].gainDb - hardware.speakerDb + hardware.microphoneDb,
  );
  expect(Math.max(...errorsDb) - Math.min(...errorsDb)).toBeLessThan(2);
});

// Up to eight devices call several times, and more call once.
test.each([4, 9])(
  'dropouts do not splatter false links onto a wired path of %i',
  async (length) => {
    const connects = (a, b) => Math.abs(a - b) === 1;
    const devices = Array.from({ length }, (_, at) => ({
      xM: 0.4 * at,
      yM: 0,
      inputMs: 90,
      outputMs: 90,
      sampleRate: 24_000,
    }));
    const room = new SoundRig({ devices, connects, rt60S: 0, noiseDb: -Infinity, seed: 1 });
    const random = randomStream(1, 'dropouts');
    for (const device of room.devices) {
      const record = device.record.bind(device);
      device.record = async (fromS, durationS) => {
        const from = Math.round((0.3 + 0.15 * random()) * device.sampleRate);
        return (await record(fromS, durationS)).fill(0, from, from + 512);
      };
    }
    const links = linksAt(await room.calibrate(), 1);
    expect(links.map(({ a, b }) => b - a)).toEqual(Array(length - 1).fill(1));
  },
);

async function placeErrorsIn(room) {
  const seats = room.devices.map(({ hardware }) => [hardware.xM, hardware.yM]);
  return placeErrorsM((await room.calibrate()).positions, seats);
}

test.each(Object.keys(profiles))('places every device in the band of %s', async (name) => {
  const room = new SoundRig({
    devices: 9,
    profile: profiles[name],
    rt60S: 0.5,
    noiseDb: -62,
    seed: 2,
  });
  const errorsM = await placeErrorsIn(room);
  expect(errorsM).toHaveLength(9);
  expect(Math.max(...errorsM)).toBeLessThan(0.15);
});

test('places phones among their owners', async () => {
  const hall = { devices: 16, seats: 'rows', widthM: 5, depthM: 5, bodies: true, rt60S: 0.4 };
  const errorsM = await placeErrorsIn(new SoundRig({ ...hall, deviceModel: 'phones', seed: 1 }));
  expect(errorsM).toHaveLength(16);
  expect(median(errorsM)).toBeLessThan(0.1);
});

test.each([
  ['a stall in the midst of the calls', { stalls: [{ atS: 4.2, lagMs: 25 }] }],
  ['a step of gain', { gainDropDb: 35 }],
  ['a clock that jitters', { clockJitterMs: 5 }],
  ['a moving hand', { handMPerS: 0.15 }],
])('a device keeps its seat through %s', async (_, fault) => {
  const devices = Array.from({ length: 12 }, (_, at) => (at === 5 ? fault : {}));
  const errorsM = await placeErrorsIn(new SoundRig({ devices, rt60S: 0.3, seed: 3 }));
  expect(errorsM).toHaveLength(12);
  expect(Math.max(...errorsM)).toBeLessThan(0.15);
});

test('a device whose input has lagged since its self-test still calls in its turn', async () => {
  const room = new SoundRig({ devices: 12, rt60S: 0.3, seed: 3 });
  room.time.at(1.97, () => {
    room.devices[5].hardware.inputMs += 170;
  });
  expect(Math.max(...latencyErrorsMs(room, await room.calibrate()))).toBeLessThan(3);
});

test('the range is that of a faint direct sound, and not of the reflection after it', async () => {
  const samples = new Float32Array(2000);
  [samples[420], samples[700], samples[1300]] = [0.1, 0.7, 1];
  const paths = [{ between: [0, 1], impulseResponse: { samples, sampleRate: 48_000 } }];
  const { positions } = await new SoundRig({ devices: 2, paths, seed: 1 }).calibrate();
  expect(distanceBetween(...positions)).toBeCloseTo((343 * 420) / 48_000, 1);
});

test('finds the device whose microphone is turned down while it plays', async () => {
  const ducking = { gainDropDb: 50, gainRecoveryDbPerS: 400 };
  const devices = [{}, ducking, {}].map((hardware, at) => ({ xM: 2 * at, yM: 0, ...hardware }));
  const room = new SoundRig({ devices, rt60S: 0.2, noiseDb: -55, seed: 1 });
  expect((await room.calibrate()).devices.map(({ duplex }) => duplex)).toEqual([true, false, true]);
});

test('clicks in the room do not make a device seem deaf while it plays', async () => {
  const random = randomStream(1, 'clicks');
  // A loud click of 5 ms, four times a second.
  const samples = new Float32Array(48_000).map(
    (_, at) => (random() - 0.5) * (at % 12_000 < 240 ? 1 : 0.01),
  );
  const room = new SoundRig({
    devices: 6,
    noise: { sampleRate: 48_000, samples },
    noiseDb: -55,
    seed: 1,
  });
  expect((await room.calibrate()).devices.map(({ duplex }) => duplex)).not.toContain(false);
});

test('typing passes neither for the beacons nor for a call', async () => {
  const hall = { devices: 16, seats: 'rows', widthM: 5, depthM: 4, bodies: true, seed: 1 };
  const room = new SoundRig({ ...hall, noise: typing(), noiseDb: -42 });
  const { positions } = await room.calibrate();
  const seats = room.devices.map(({ hardware }) => [hardware.xM, hardware.yM]);
  expect(positions).not.toContain(null);
  expect(Math.max(...placeErrorsM(positions, seats))).toBeLessThan(0.3);
});

test('the range is that of the direct sound, though louder reflections follow within a millisecond', async () => {
  const samples = new Float32Array(4800);
  const gainsAt = { 4: 0.5, 4.2: 0.6, 4.4: 1 };
  for (const [metres, gain] of Object.entries(gainsAt)) {
    samples[Math.round((metres / 343) * 48_000)] = gain;
  }
  const room = new SoundRig({
    devices: [0, 4].map((xM) => ({ xM, yM: 0 })),
    paths: [{ between: [0, 1], impulseResponse: { sampleRate: 48_000, samples } }],
    seed: 1,
  });
  const [a, b] = (await room.calibrate()).positions;
  expect(distanceBetween(a, b)).toBeCloseTo(4, 1);
});

test('the quickest call first, so that no turn stays empty for a slow one', () => {
  const plan = planRollCall({
    roundTripsMs: [450, ...Array(9).fill(40)],
    profile: profiles.audible,
    volume: 1,
    startMs: 0,
  });
  expect(plan.callers).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 0]);
  expect(plan.timesMs.at(-1) - plan.timesMs[0]).toBe(9 * 160);
});
