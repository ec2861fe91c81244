import { expect, test } from 'vitest';
import { selfTest, selfTestSchema } from '../../../../shared/sound/measuring/self-test.ts';
import { SoundRig } from '../../../support/sound-rig.ts';

test('a crowd that tests itself at once finds every round trip to a millisecond', async () => {
  const room = new SoundRig({ devices: 10, widthM: 3, depthM: 2, rt60S: 0, seed: 1 });
  for (const [at, result] of (await room.selfTest()).entries()) {
    const { inputMs, outputMs } = room.devices[at].hardware;
    expect(selfTestSchema.parse(result).ok).toBe(true);
    expect(Math.abs(result.roundTripMs - inputMs - outputMs)).toBeLessThan(1);
  }
});

test.each([
  ['silent-speaker', { speakerDb: -200 }, -75],
  ['silent-speaker', { speakerDb: -Infinity }, -Infinity],
  ['silent-speaker', { speakerDb: -120 }, -Infinity],
  ['too-noisy', { speakerDb: -30 }, -15],
  ['narrow-band', { sampleRate: 16_000 }, -75],
  ['too-slow', { inputMs: 400, outputMs: 350 }, -75],
])('names the fault %s', async (fault, hardware, noiseDb) => {
  const room = new SoundRig({ devices: [hardware], noiseDb, rt60S: 0, seed: 1 });
  expect(await room.selfTest()).toEqual([{ ok: false, fault }]);
});

test('a device that cannot record has a dead microphone', async () => {
  const room = new SoundRig({ devices: 1, seed: 1 });
  const device = Object.assign(room.devices[0], { record: async () => undefined });
  const result = await selfTest(device, { ...room.sound, seed: 1 });
  expect(result).toEqual({ ok: false, fault: 'dead-microphone' });
});

test.each([-0.6, -0.5, 1.2, 1.3, 1.4, 1.5])(
  "a muted speaker does not pass on a neighbour's test that starts %f s after its own",
  async (afterS) => {
    const devices = [
      { xM: 0, yM: 0, speakerDb: -200 },
      { xM: 0.2, yM: 0 },
    ];
    const room = new SoundRig({ devices, rt60S: 0, noiseDb: -200, seed: 1 });
    const tests = [1, 1 + afterS].map((atS, node) =>
      room.time.until(atS).then(() => selfTest(room.devices[node], { ...room.sound, seed: node })),
    );
    expect(await room.time.run(Promise.all(tests))).toMatchObject([{ ok: false }, { ok: true }]);
  },
);
