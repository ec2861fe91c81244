import { describe, expect, test } from 'vitest';
import type { AudioTimeS } from '../../../../shared/clock/time.ts';
import { randomStream } from '../../../../shared/random.ts';
import { BandMeter, energyCount } from '../../../../shared/sound/beep/band-meter.ts';
import { beepLevelDb, beepPeak, synthesizeBeep } from '../../../../shared/sound/beep/beep.ts';
import { detectorFor } from '../../../../shared/sound/beep/detector.ts';
import { profileSchema, profiles } from '../../../../shared/sound/beep/profile.ts';
import {
  beepHz,
  lanesHz,
  type SignalPlan,
  signalPlan,
  symbolMs,
  symbolOf,
} from '../../../../shared/sound/beep/signal-plan.ts';
import { tukey } from '../../../../shared/sound/beep/taper.ts';
import { peakOf } from '../../../../shared/sound/beep/waveform.ts';

const RATE = 48_000;
const SLOT = 3;
const ARRIVAL_S = 1.3 as AudioTimeS;
const open = signalPlan(profiles.audible);

const lanes = (nodes: number, profile = profiles.audible) =>
  signalPlan(profile, { kind: 'lanes', nodes, seed: 1 });
const tonesOf = (plan: SignalPlan, lane = 0, slot = SLOT) => beepHz(plan, slot, lane);

/** A lane's sound from the start of the slot's. Its tones are `shiftHz` too high. */
function beep(
  plan: SignalPlan,
  lane = 0,
  { volume = 1, sampleRate = RATE, slot = SLOT, shiftHz = 0 } = {},
) {
  const random = randomStream(lane, 'phases');
  const tonesHz = tonesOf(plan, lane, slot).map((hz) => hz + shiftHz);
  const tone = synthesizeBeep(plan, { tonesHz, volume, sampleRate, random });
  const waitFrames = Math.round((symbolOf(plan, lane) * symbolMs(plan) * sampleRate) / 1000);
  const samples = new Float32Array(waitFrames + tone.length);
  samples.set(tone, waitFrames);
  return samples;
}

/** A slot in which the sounds arrive `lateS` into the window, over a faint hiss. */
function slotWith(plan: SignalPlan, sounds: Float32Array[], sampleRate = RATE, lateS = 0.012) {
  const random = randomStream(1, 'hiss');
  const air = new Float32Array(Math.ceil((ARRIVAL_S + 0.1 + plan.soundMs / 1000) * sampleRate)).map(
    () => 1e-4 * (random() - 0.5),
  );
  const start = Math.round((ARRIVAL_S + lateS) * sampleRate);
  for (const sound of sounds) for (let i = 0; i < sound.length; i++) air[start + i]! += sound[i]!;
  const meter = new BandMeter(sampleRate);
  meter.write(air);
  return (listening = {}, ownHz = []) => {
    const detector = detectorFor(plan, SLOT, listening, ownHz);
    const request = detector.request(ARRIVAL_S);
    const energies = new Float32Array(energyCount(request));
    expect(meter.measure(request, energies)).toBe(true);
    return detector.detect(energies);
  };
}

describe.each(Object.values(profiles))('the profile $name', (profile) => {
  const plan = signalPlan(profile);

  test('passes its own schema', () => {
    expect(profileSchema.parse(profile)).toEqual(profile);
  });

  test.each([44_100, 48_000, 96_000])('is heard at its true level at %i Hz', (sampleRate) => {
    const found = slotWith(plan, [beep(plan, 0, { volume: 0.1, sampleRate })], sampleRate)();
    expect(found.heard).toBe(true);
    expect(Math.abs(found.levelDb - beepLevelDb(plan, 0.1))).toBeLessThan(1);
  });

  test('starts and ends without a click', () => {
    const samples = beep(plan);
    expect(peakOf(samples.subarray(0, 24))).toBeLessThan(0.002);
    expect(peakOf(samples.subarray(-24))).toBeLessThan(0.002);
  });

  test('visits every hop before it repeats one', () => {
    const firstTones = Array.from({ length: plan.places }, (_, slot) => tonesOf(plan, 0, slot)[0]);
    expect(new Set(firstTones).size).toBe(plan.places);
  });
});

test('no volume drives a beep past the cap', () => {
  expect(beepPeak(50)).toBe(0.8);
  expect(peakOf(beep(open, 0, { volume: 50 }))).toBeLessThanOrEqual(0.8);
  expect(peakOf(beep(lanes(16), 0, { volume: 50 }))).toBeLessThanOrEqual(0.8);
});

describe('the detector', () => {
  const clap = randomStream(1, 'clap');
  const whistleStep = (2 * Math.PI * tonesOf(open)[2]!) / RATE;

  test.each([
    ['hiss', new Float32Array(0)],
    ["the previous slot's beep", beep(open, 0, { slot: SLOT - 1 })],
    ['a clap', new Float32Array(2000).map(() => clap() - 0.5)],
    [
      'a whistle on one of its tones',
      new Float32Array(3000).map(
        (_, i) => Math.sin((Math.PI * i) / 3000) ** 2 * Math.sin(whistleStep * i),
      ),
    ],
  ])('does not take %s for a beep', (_, sound) => {
    expect(slotWith(open, [sound])().heard).toBe(false);
  });

  const steady = (tonesHz: number[], seconds: number) =>
    new Float32Array(seconds * RATE).map((_, i, { length }) => {
      const wave = tonesHz.reduce((sum, hz) => sum + Math.sin((2 * Math.PI * hz * i) / RATE), 0);
      return 0.1 * wave * tukey(i / length, 0.1);
    });
  const comb = tonesOf(open);

  test('takes three tones of five for a beep, but not two, however loud', () => {
    const heardWith = (tones: number) => {
      const count = energyCount(detectorFor(open, SLOT).request(ARRIVAL_S));
      const energies = new Float32Array(count).fill(1e-9);
      for (let tone = 0; tone < tones; tone++) energies[count / 2 + 2 * tone] = 1;
      return detectorFor(open, SLOT).detect(energies).heard;
    };
    expect([2, 3].map(heardWith)).toEqual([false, true]);
  });

  test('does not take a comb that was already ringing for a beep', () => {
    expect(slotWith(open, [steady(comb, 0.3)], RATE, -0.2)().heard).toBe(false);
  });

  test('nor an echo whose spectrum had a dip at each tone a window ago', () => {
    // The phase turns over in the middle of that window.
    const echo = steady(comb, 0.3).map((sample, i) => (i < 0.1575 * RATE ? sample : -sample));
    expect(slotWith(open, [echo], RATE, -0.2)().heard).toBe(false);
  });

  test.each([1.05, 0.95])('hears a beep whose pitch is off by a factor of %f', (pitch) => {
    const shifted = beep(open, 0, { sampleRate: RATE / pitch });
    expect(slotWith(open, [shifted])().heard).toBe(true);
  });

  test('leaves out a beep that is under the reach threshold', () => {
    const hear = slotWith(open, [beep(open)]);
    const heardAt = (overDb: number) => hear({ thresholdDb: beepLevelDb(open, 1) + overDb }).heard;
    expect([heardAt(-2), heardAt(2)]).toEqual([true, false]);
  });

  test.each([5, 30, 256])('tells apart the senders on %i lanes, beside a loud one', (nodes) => {
    const plan = lanes(nodes);
    const senders = [0, 1, nodes - 1];
    const sounds = senders.map((lane) => beep(plan, lane, { volume: lane === 0 ? 1 : 0.05 }));
    const hear = slotWith(plan, sounds);
    const some = [0, 1, 2, 3, nodes - 1];
    expect(some.filter((lane) => hear({ lanes: [lane] }).heard)).toEqual(senders);
    expect([[2, 3], [2, 1], []].map((lanes) => hear({ lanes }).heard)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test.each([0, 0.4])(
    'lets a sender hear another that is 34 dB fainter, and not itself (distortion %f)',
    (cube) => {
      const plan = lanes(16);
      const own = beep(plan).map((sample) => sample - cube * sample ** 3);
      const hears = (...others: Float32Array[]) =>
        slotWith(plan, [own, ...others])({ lanes: [1] }, tonesOf(plan)).heard;
      expect([hears(), hears(beep(plan, 1, { volume: 0.02 }))]).toEqual([false, true]);
    },
  );
});

test.each([30, 255])('no two of %i lanes share a tone, and none keeps its tones', (count) => {
  const plan = lanes(count);
  const all = [...Array(count).keys()];
  expect(new Set(lanesHz(plan, 0, all).flat()).size).toBe(5 * count);
  expect(all.filter((lane) => `${tonesOf(plan, lane, 0)}` === `${tonesOf(plan, lane, 2)}`)).toEqual(
    [],
  );
});

test('more lanes, or a narrower band, make the sound longer', () => {
  expect([30, 60, 100, 256].map((nodes) => lanes(nodes).soundMs)).toEqual([197, 250, 320, 738]);
  expect([128, 129, 256].map((nodes) => lanes(nodes).symbols)).toEqual([1, 2, 2]);
  expect(lanes(60, profiles.ultrasonic).soundMs).toBe(355);
  const tonesHz = lanesHz(lanes(60, profiles.ultrasonic), 1, [...Array(60).keys()]).flat();
  expect(tonesHz.filter((hz) => hz <= 17_000 || hz >= 19_000)).toEqual([]);
});

test('the narrowest band still has room for the most lanes', () => {
  const plan = lanes(256, profileSchema.parse({ ...profiles.audible, highHz: 5000, hops: 2 }));
  const hear = slotWith(plan, [beep(plan, 2)]);
  expect([1, 2, 3].filter((lane) => hear({ lanes: [lane] }).heard)).toEqual([2]);
});

test("a faint tone that moving hands have shifted by 3 Hz is heard in its own lane's symbol", () => {
  const plan = lanes(256);
  const detect = slotWith(
    plan,
    [6, 7].map((lane) => beep(plan, lane, { volume: 0.001, shiftHz: 3 })),
  );
  expect(detect({ lanes: [6, 9] })).toMatchObject({ heard: true, symbol: 0 });
  expect(detect({ lanes: [8, 7] })).toMatchObject({ heard: true, symbol: 1 });
  expect(detect({ lanes: [8, 9] }).heard).toBe(false);
});

test('257 lanes are refused', () => {
  expect(() => lanes(257)).toThrow(/at most 256/);
});

test('the meter refuses input that is still to come, overwritten or broken by a gap', () => {
  const meter = new BandMeter(RATE);
  const holds = (arrivalS: number) => {
    const request = detectorFor(open, 0).request(arrivalS as AudioTimeS);
    return meter.measure(request, new Float32Array(energyCount(request)));
  };
  meter.write(new Float32Array(5 * RATE));
  expect([0.5, 3, 5].map(holds)).toEqual([false, true, false]);
  meter.write(new Float32Array(RATE), 5 * RATE + 128);
  expect([5, 5.5].map(holds)).toEqual([false, true]);
});

test("a node's own distorted beep does not pass for a neighbour's, nor hide one", () => {
  const others = [...Array(15).keys()].map((lane) => lane + 1);
  for (let seed = 1; seed <= 6; seed++) {
    const plan = signalPlan(profiles.audible, { kind: 'lanes', nodes: 16, seed });
    const own = beep(plan).map((sample) => sample - sample ** 3);
    const alone = slotWith(plan, [own]);
    expect(others.filter((lane) => alone({ lanes: [lane] }, tonesOf(plan)).heard)).toEqual([]);
    const together = slotWith(plan, [own, beep(plan, 1, { volume: 0.1 })]);
    expect(together({ lanes: [1] }, tonesOf(plan)).heard).toBe(true);
  }
});

test('in a full hall, far tones that moving hands have shifted pass for no silent lane', () => {
  const plan = lanes(256);
  const random = randomStream(1, 'hands');
  const shifted = (lane: number, volume: number) =>
    beep(plan, lane, { volume, shiftHz: 6 * (random() - 0.5) });
  const far = Array.from({ length: 76 }, (_, at) => shifted(180 + at, 0.01));
  const near = Array.from({ length: 4 }, (_, at) => shifted(176 + at, 0.05));
  const detect = slotWith(plan, [...far, ...near]);
  const fourFrom = (first: number) => detect({ lanes: [0, 1, 2, 3].map((by) => first + by) }).heard;
  const falseAlarms = Array.from({ length: 44 }, (_, at) => fourFrom(4 * at)).filter(Boolean);
  expect(falseAlarms).toEqual([]);
  for (const lane of [176, 177, 178, 179])
    expect(detect({ lanes: [lane, 0, 1, 2] }).heard).toBe(true);
});
