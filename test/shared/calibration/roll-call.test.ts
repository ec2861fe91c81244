import { expect, test } from 'vitest';
import { profiles } from '../../../shared/acoustics/profile.ts';
import { answerRollCall, planRollCall } from '../../../shared/calibration/measuring/roll-call.ts';
import { linksAt } from '../../../shared/calibration/tuning/reach.ts';
import { randomStream } from '../../../shared/random.ts';
import { placeErrorsM } from '../../../shared/room-model/map-accuracy.ts';
import { latencyErrorsMs } from '../../support/modelled-rooms.ts';
import { SoundRig } from '../../support/sound-rig.ts';

test.each([
  [1, 3.2],
  [4, 3.2],
  [30, 7.2],
  [200, 11.2],
  [500, 27],
])('calls all of %i nodes within %i s', (nodeCount, seconds) => {
  const plan = planRollCall({
    nodeCount,
    profile: profiles.audible,
    volume: 1,
    startMs: 0,
    seed: 1,
  });
  expect(new Set(plan.turns.flat()).size).toBe(nodeCount);
  expect(plan.endMs).toBeLessThan(seconds * 1000);
});

test('a node that gets the plan after its last turn gives no report', async () => {
  const room = new SoundRig({ devices: 1, rt60S: 0, seed: 1 });
  const [device] = room.devices;
  const answer = (startMs) => {
    const plan = planRollCall({ ...room.sound, nodeCount: 1, startMs, seed: 1 });
    return room.time.run(
      answerRollCall(device, device.toAudio, { plan, index: 0, selfTest: { roundTripMs: 100 } }),
    );
  };
  expect(await answer(-2000)).toBeUndefined();
  expect(await answer(room.soonMs - 1200)).toMatchObject({ arrivals: [expect.any(Object)] });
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

test('places every device by sound, under echo and noise', async () => {
  const room = new SoundRig({ devices: 9, rt60S: 0.5, noiseDb: -62, seed: 2 });
  const seats = room.devices.map(({ hardware }) => [hardware.xM, hardware.yM]);
  const errorsM = placeErrorsM((await room.calibrate()).positions, seats);
  expect(errorsM).toHaveLength(9);
  expect(Math.max(...errorsM)).toBeLessThan(0.3);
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
