import { describe, expect, test } from 'vitest';
import { buildGraph, numberedNames } from '../../../../shared/beeping/graph/graph.ts';
import { AcousticMedium } from '../../../../shared/phone/slots/acoustic-medium.ts';
import { DeviceTiming } from '../../../../shared/phone/slots/device-timing.ts';
import { symbolMs } from '../../../../shared/sound/beep/signal-plan.ts';
import { selfTest } from '../../../../shared/sound/measuring/self-test.ts';
import { subsetOf } from '../../../support/hall.ts';
import { beepsToRecover } from '../../../support/modelled-rooms.ts';
import { settingsFor } from '../../../support/run-sound.ts';
import { ScriptedRun } from '../../../support/scripted-run.ts';
import { SoundRig } from '../../../support/sound-rig.ts';

const devices = [0, 2].map((xM) => ({ xM, yM: 0, inputMs: 100, outputMs: 60, sampleRate: 48_000 }));
const pair = () => new SoundRig({ devices, rt60S: 0, seed: 1 });
const calibration = await pair().calibrate();
let trio;

test.each([
  ["the listener's input", 1, 'inputMs', 80, 160],
  ["the listener's input", 1, 'inputMs', -80, 160],
  ["the sender's input", 0, 'inputMs', 40, 200],
  ["the sender's output", 0, 'outputMs', 40, 200],
])('recovers from a step in %s', async (_, device, side, stepMs, roundTripMs) => {
  const room = pair();
  const { beeps, run } = await beepsToRecover(room, calibration, () => {
    room.devices[device].hardware[side] += stepMs;
  });
  expect(beeps).toBeLessThanOrEqual(10);
  expect(Math.abs(run.media[0].roundTripMs - roundTripMs)).toBeLessThan(3);
});

test('a sender finds its beep again when its input has lost a queue of 400 ms', async () => {
  const queued = [{ ...devices[0], inputMs: 450 }, devices[1]];
  const room = new SoundRig({ devices: queued, rt60S: 0, seed: 1 });
  const { run } = await beepsToRecover(room, await room.calibrate(), () => {
    room.devices[0].hardware.inputMs -= 400;
  });
  expect(Math.abs(run.media[0].roundTripMs - 110)).toBeLessThan(3);
});

/** Devices 0 and 2 never hear a beep, like two members. Device 1 hears them by turns. */
async function slotsMissedBetweenTwo(change) {
  const room = new SoundRig({
    devices: [0, 1, 2].map((xM) => ({ ...devices[0], xM })),
    rt60S: 0,
    seed: 1,
  });
  trio ??= await room.calibrate();
  const run = new ScriptedRun(room, trio);
  for (const sender of [0, 2]) room.devices[sender].measure = async () => undefined;
  const players = [0, null, 1].map((turn) => ({ beeps: (slot) => slot % 2 === turn, finish() {} }));
  const missed = [];
  await run.play(players, (slot, [, listener]) => {
    if (slot === 3) change(room.devices);
    if (!listener.heard) missed.push(slot);
    return slot < 24;
  });
  return missed;
}

test("a sender whose input lags keeps its beeps in step with the other's", async () => {
  const change = ([sender]) => Object.assign(sender.hardware, { inputMs: 170 });
  expect(await slotsMissedBetweenTwo(change)).toEqual([]);
});

test('a listener learns to hear two senders that have drifted apart', async () => {
  const change = ([sender]) => Object.assign(sender.hardware, { outputMs: 130 });
  expect(await slotsMissedBetweenTwo(change)).toEqual([4]);
});

test('a slip of the audio clock warns a listener that its input lags, and no beep is lost', async () => {
  const change = ([, { hardware }]) => Object.assign(hardware, { clockErrorMs: -70 });
  expect(await slotsMissedBetweenTwo(change)).toEqual([]);
});

test('after a slip, a listener searches for beeps that come where it did not expect them', async () => {
  const change = ([, { hardware }]) => Object.assign(hardware, { clockErrorMs: -20, inputMs: 200 });
  expect(await slotsMissedBetweenTwo(change)).toEqual([]);
});

/**
 * Device 0 renders as Safari does. Like a member, it beeps without hearing anyone until its troubles are
 * over. Then the two beep by turns. Gives the slots that either got wrong.
 */
async function slotsWrongAfter(troubles, overlay?) {
  const room = pair();
  Object.assign(room.devices[0].hardware, { underruns: [], ...troubles });
  const run = new ScriptedRun(room, calibration, { overlay });
  // A room would lengthen its slots as the round trip grows.
  Object.assign(run, { slotMs: run.slotMs + 200 });
  const turnsFrom = Math.ceil(12_000 / run.slotMs);
  const senderOf = (slot) => (slot < turnsFrom ? 0 : slot % 2);
  const players = [0, 1].map((node) => ({ beeps: (slot) => senderOf(slot) === node, finish() {} }));
  const wrong = [];
  await run.play(players, (slot, exchanges) => {
    if (!exchanges[1 - senderOf(slot)].heard) wrong.push(slot);
    return slot < turnsFrom + 8;
  });
  return wrong.filter((slot) => slot >= turnsFrom);
}

const everySecond = (count, lagMs) =>
  Array.from({ length: count }, (_, at) => ({ atS: 2 + at, lagMs }));

describe.each([
  ['in open air', undefined],
  ['on lanes', buildGraph(numberedNames(2), [[0, 1]])],
])('%s, a device whose output slips keeps in step', (_, overlay) => {
  test.each([
    ['through many short underruns', { underruns: everySecond(8, 16) }],
    ['through a long one', { underruns: everySecond(1, 120) }],
    ['when it is its input that stalls', { stalls: everySecond(1, 120) }],
    ['through both', { stalls: everySecond(1, 100), underruns: [{ atS: 7, lagMs: 100 }] }],
  ])('%s', async (_, troubles) => {
    expect(await slotsWrongAfter(troubles, overlay)).toEqual([]);
  });
});

test('a slip between the roll call and the run costs no beep', async () => {
  const room = pair();
  room.devices[1].hardware.clockErrorMs = -90;
  const sound = { ...room.sound, reach: 1, seed: 1 };
  const exchanges = settingsFor(calibration, sound).map((settings, node) => {
    const device = room.devices[node];
    const timing = new DeviceTiming(device.toAudio, settings, { leadAtRollCallMs: 0 });
    return new AcousticMedium(device, timing, settings).exchange(1, 1000, node === 0);
  });
  expect(await room.time.run(Promise.all(exchanges))).toMatchObject([
    { sent: true },
    { heard: true },
  ]);
});

test.each([0, 1])('a lane in symbol %i of two is heard, and timed by both ends', async (sender) => {
  const overlay = buildGraph(numberedNames(256), [[0, 1]]);
  const run = new ScriptedRun(pair(), calibration, { overlay, senderDetection: true });
  // The listener beeps in every fourth slot too, in the other symbol.
  const beeps = (node, slot) => (node === sender ? slot % 5 !== 4 : slot % 4 === 1);
  const players = [0, 1].map((node) => ({ beeps: (slot) => beeps(node, slot), finish() {} }));
  const timingErrorsMs = [[], []];
  await run.play(players, (slot, exchanges) => {
    for (const [node, { heard, timingErrorMs }] of exchanges.entries()) {
      expect(heard).toBe(beeps(1 - node, slot));
      if (timingErrorMs !== undefined) timingErrorsMs[node].push(Math.abs(timingErrorMs));
    }
    return slot < 15;
  });
  for (const errorsMs of timingErrorsMs) {
    // The listener's own four beeps cannot account for so many.
    expect(errorsMs.length).toBeGreaterThan(4);
    expect(Math.max(...errorsMs)).toBeLessThan(15);
  }
});

test('tones in the other symbol are not taken for a beep that came early', async () => {
  const room = pair();
  const overlay = buildGraph(numberedNames(256), [[0, 1]]);
  const settings = settingsFor(calibration, { ...room.sound, reach: 1, seed: 1, overlay });
  const [listener, stranger] = room.devices.map(
    (device, node) =>
      new AcousticMedium(device, new DeviceTiming(device.toAudio, settings[node]), settings[node]),
  );
  // Among a hundred senders, some sound close to the tones of any lane. Here one hits them all,
  // from across the hall.
  const flightMs = 50;
  const earlyMs = symbolMs(settings[0].plan) - flightMs;
  const heard = [];
  for (let slot = 0; slot < 10; slot++) {
    const startMs = 2000 * (slot + 1);
    const exchanges = [
      listener.exchange(slot, startMs, false),
      stranger.exchange(slot, startMs - earlyMs, true),
    ];
    const [result, { sent }] = await room.time.run(Promise.all(exchanges));
    expect(sent).toBe(true);
    heard.push(result.heard);
  }
  expect(heard).toEqual(Array(10).fill(false));
});

test('reports a longer turn-around once its latency has grown', async () => {
  const room = pair();
  const turnAroundsMs = [];
  const players = [0, 1].map((turn) => ({ beeps: (slot) => slot % 2 === turn, finish() {} }));
  await new ScriptedRun(room, calibration).play(players, (slot, [first]) => {
    // One whole buffer, so that windows end at the same places in their buffers as before.
    if (slot === 33) room.devices[0].hardware.inputMs += 40;
    if (first.turnAroundMs) turnAroundsMs[slot] = first.turnAroundMs;
    return slot < 65;
  });
  // Where in its buffer a window ends varies from slot to slot, and moves each figure a little.
  expect(turnAroundsMs[33]).toBeCloseTo(calibration.devices[0].turnAroundMs, -1);
  expect(turnAroundsMs[65] - turnAroundsMs[33]).toBeCloseTo(40, -1);
});

test('skips a beep that would be late', async () => {
  const room = pair();
  const [medium] = new ScriptedRun(room, calibration).media;
  expect(await room.time.run(medium.exchange(0, 20, true))).toMatchObject({
    sent: false,
    heard: null,
  });
});

test('a slot that could not be listened to is not silence', async () => {
  const room = pair();
  room.devices[0].measure = async () => undefined;
  const [medium] = new ScriptedRun(room, calibration).media;
  expect(await room.time.run(medium.exchange(0, 1000, false))).toEqual({
    heard: null,
    sent: false,
  });
});

test("a newcomer's self-test is not taken for a beep", async () => {
  const room = pair();
  const run = new ScriptedRun(room, subsetOf(calibration, [0]));
  const joining = room.time
    .until(1)
    .then(() => selfTest(room.devices[1], { ...room.sound, seed: 1 }));
  const heard = [];
  await run.play(
    [{ beeps: () => false, finish: (result) => heard.push(result.heard) }],
    (slot) => slot < 9,
  );
  expect((await joining).ok).toBe(true);
  expect(heard).toEqual(Array(10).fill(false));
});
