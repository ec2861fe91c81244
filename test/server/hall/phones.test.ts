import { expect, test } from 'vitest';
import { drawHardware } from '../../../server/hall/sound/hardware.ts';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { GapFinder } from '../../../shared/sound/beep/gap-finder.ts';
import { peakOf } from '../../../shared/sound/beep/waveform.ts';
import { slotsLostToJump, trialIn } from '../../support/modelled-rooms.ts';
import { ScriptedRun } from '../../support/scripted-run.ts';
import { SoundRig } from '../../support/sound-rig.ts';

const steady = {
  yM: 0,
  inputMs: 210,
  outputMs: 60,
  speakerDb: 0,
  microphoneDb: 0,
  sampleRate: 48_000,
};
const pairWith = (second = {}) =>
  new SoundRig({
    devices: [
      { ...steady, xM: 0 },
      { ...steady, xM: 2, ...second },
    ],
    rt60S: 0,
    seed: 1,
  });

test('a seed draws phones with every kind of fault, on the seats of its ideal devices', () => {
  const [phones, again, ideal] = ['phones', 'phones', 'ideal'].map((deviceModel) =>
    drawHardware({ devices: 200, deviceModel }, 1),
  );
  expect(phones).toEqual(again);
  expect(phones.map(({ xM }) => xM)).toEqual(ideal.map(({ xM }) => xM));
  const gainsDb = phones.map(({ microphoneDb }) => microphoneDb);
  expect(Math.max(...gainsDb) - Math.min(...gainsDb)).toBeCloseTo(20, 0);
  const narrow = ({ microphoneResponse }) => microphoneResponse.find(([hz]) => hz >= 8000)[1] < -15;
  for (const has of [
    narrow,
    (one) => one.inPocket,
    (one) => one.speakerDb < -10,
    (one) => one.gainDropDb > 30,
    (one) => one.pitchShift && one.stalls.length,
  ]) {
    expect(phones.filter(has).length).toBeGreaterThan(2);
    expect(phones.filter(has).length).toBeLessThan(60);
  }
});

test.each([30, 45])(
  'a phone that hears itself %i dB too loud finds that, and plays softer if it must listen then',
  async (selfDb) => {
    const room = pairWith({ selfDb });
    const calibration = await room.calibrate();
    expect(calibration.devices[0].maxVolume).toBeUndefined();
    const startMs = room.soonMs;
    const device = room.devices[1];
    const [heard] = await room.time.run(
      Promise.all([
        device.record(device.toAudio(startMs), 0.8),
        new ScriptedRun(room, calibration, {
          overlay: generateGraph('path:2', 1),
          senderDetection: true,
        }).media[1].exchange(0, startMs, true),
      ]),
    );
    expect(peakOf(heard)).toBeGreaterThan(0.4);
    expect(peakOf(heard)).toBeLessThan(0.9);
  },
);

test('the self-test shows a narrow microphone, and gain control', async () => {
  const microphoneResponse = [
    [6000, 0],
    [7000, -30],
  ];
  const [flat, narrow] = await pairWith({ microphoneResponse }).selfTest();
  expect(flat.responseDb[0] - flat.responseDb[7]).toBeCloseTo(0, 0);
  expect(narrow.responseDb[0] - narrow.responseDb[7]).toBeCloseTo(30, -0.5);
  const [plain, controlled] = await pairWith({ gainDropDb: 30 }).selfTest();
  expect(Math.abs(plain.noiseDropDb)).toBeLessThan(1);
  expect(controlled.noiseDropDb).toBeGreaterThan(8);
});

test.each([undefined, 'path:2'])(
  'after a jump of 200 ms a listener is back within 3 slots (graph: %s)',
  async (overlay) => {
    for (const jumpMs of [200, -200]) {
      expect(
        await slotsLostToJump(pairWith(), { overlay, jumpMs, everySlots: 1 }),
      ).toBeLessThanOrEqual(3);
    }
  },
);

test.each([
  [undefined, 'hears the shifted beeps'],
  ['path:2', 'reports the slots as unheard'],
])('after a stall that shifts its pitch, a listener (graph: %s) %s', async (spec) => {
  const room = pairWith({ pitchShift: 0.05 });
  const run = new ScriptedRun(room, await room.calibrate(), {
    overlay: spec && generateGraph(spec, 1),
  });
  const heard = [];
  const players = [true, false].map((beeps) => ({ beeps: () => beeps, finish() {} }));
  await run.play(players, (slot, [, listener]) => {
    if (slot === 1) room.devices[1].hardware.stalls = [{ atS: room.time.nowS + 0.05, lagMs: 10 }];
    return heard.push(listener.heard) < 8;
  });
  expect(new Set(heard)).toEqual(new Set(spec ? [true, null] : [true]));
  expect(heard.at(-1)).toBe(true);
});

test('zeros are a stall in a live input, and not between the sounds of a wired one', () => {
  const gaps = new GapFinder(1000);
  const feed = (...lengths) =>
    lengths.map((length, at) => gaps.finds(new Float32Array(length).fill(at % 2 ? 0 : 0.1)));
  expect(feed(500, 900, 500, 900, 2500, 20, 100, 200)).toEqual([...Array(7).fill(false), true]);
});

test('a dozen phones elect among their neighbours, without two in pockets and one turned down', async () => {
  const room = {
    devices: 12,
    deviceModel: 'phones',
    rt60S: 0.3,
    noiseDb: -62,
    seed: 1,
  };
  const rules = { algorithm: 'room', overlay: 'near:3', hold: 8, maxSlots: 60 };
  const { slots, nodes } = await trialIn(room, rules, 1);
  expect(slots).not.toBeNull();
  expect(nodes).toBe(9);
});

test('readings of the audio clock jitter within their bound', async () => {
  const { devices, time } = pairWith({ clockJitterMs: 5, clockErrorMs: 0, driftPpm: 0 });
  const errorsMs = [];
  for (let atS = 0; atS < 20; atS += 0.5) {
    await time.run(time.until(atS));
    errorsMs.push(1000 * devices[1].toAudio(0));
  }
  expect(Math.max(...errorsMs)).toBeCloseTo(4.5, 0);
  expect(Math.min(...errorsMs)).toBeCloseTo(-4.5, 0);
});

test('a phone with gain control hears its neighbour while it beeps', async () => {
  const room = pairWith({ gainDropDb: 36, selfDb: 20 });
  const overlay = generateGraph('path:2', 1);
  const run = new ScriptedRun(room, await room.calibrate(), { overlay, senderDetection: true });
  // Between two of its beeps, the gain has time to come back.
  const players = [1, 5].map((every) => ({ beeps: (slot) => slot % every === 0, finish() {} }));
  const heard = [];
  await run.play(players, (slot, [, listener]) => {
    if (listener.sent) heard.push(listener.heard);
    return slot < 55;
  });
  expect(heard).toEqual(Array(12).fill(true));
});
