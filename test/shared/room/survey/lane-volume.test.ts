import { expect, test } from 'vitest';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { decibels } from '../../../../shared/sound/beep/decibels.ts';
import { settingsFor } from '../../../support/run-sound.ts';
import { SoundRig } from '../../../support/sound-rig.ts';

const LOUD = 0;
const FAINT = 1;
const SENSITIVE = 2;
const IN_POCKET = 3;

async function hallOf(noiseDb: number) {
  const devices = Array.from({ length: 9 }, () => ({ speakerDb: 0, microphoneDb: 0, selfDb: 20 }));
  devices[LOUD].speakerDb = 10;
  devices[FAINT].speakerDb = -8;
  Object.assign(devices[SENSITIVE], { microphoneDb: 12, selfDb: 26 });
  Object.assign(devices[IN_POCKET], { inPocket: true, speakerDb: 10, microphoneDb: -10 });
  const room = new SoundRig({
    devices,
    seats: 'rows',
    widthM: 4,
    depthM: 4,
    rt60S: 0.3,
    noiseDb,
    seed: 1,
  });
  const calibration = await room.calibrate();
  const gainsDb = (senderDetection: boolean) => {
    const sound = { ...room.sound, reach: 1, overlay: generateGraph('ring:9', 1), senderDetection };
    return settingsFor(calibration, sound).map(({ volume }) => decibels((volume / 0.7) ** 2));
  };
  return { ...calibration, sound: room.sound, gainsDb };
}

const quiet = await hallOf(-75);

test("the roll call finds each speaker's loudness, whatever the microphones", () => {
  for (const [device, loudnessDb] of [10, -8, 0, -5].entries()) {
    expect(quiet.devices[device].loudnessDb).toBeCloseTo(loudnessDb, -0.6);
  }
});

test('on lanes a loud phone turns itself down, and a faint one a little up', () => {
  expect(quiet.gainsDb(false)[LOUD]).toBeCloseTo(-13, -0.6);
  expect(quiet.gainsDb(false)[FAINT]).toBeCloseTo(3, 1);
});

test('in open air a faint phone turns itself up, unless the reach depends on how loud it is', () => {
  const volumesAt = (reach: number) =>
    settingsFor(quiet, { ...quiet.sound, reach }).map(({ volume }) => volume);
  expect(volumesAt(1).slice(0, 2)).toEqual([0.7, 0.99]);
  expect(volumesAt(0.5).slice(0, 2)).toEqual([0.7, 0.7]);
});

test('in loud noise, nobody turns down', async () => {
  expect((await hallOf(-42)).gainsDb(false)[LOUD]).toBeGreaterThan(-3);
});

test('only a phone that must listen while it beeps spares its own microphone', () => {
  expect(quiet.gainsDb(true)[SENSITIVE]).toBeLessThan(-15);
  expect(quiet.gainsDb(false)[SENSITIVE]).toBeGreaterThan(-6);
});

test('a phone is not duplex if it would be too faint so, or if its own beep drowns the others', () => {
  const halfDuplex = [...quiet.devices.keys()].filter((device) => !quiet.devices[device].duplex);
  expect(halfDuplex).toEqual([SENSITIVE, IN_POCKET]);
});
