import { expect, test } from 'vitest';
import { mixInto } from '../../../../server/hall/sound/samples.ts';
import { randomStream } from '../../../../shared/random.ts';
import { synthesizeBeep } from '../../../../shared/sound/beep/beep.ts';
import { ClickBlanker } from '../../../../shared/sound/beep/click-blanker.ts';
import { decibels } from '../../../../shared/sound/beep/decibels.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { hoppingCombHz, signalPlan } from '../../../../shared/sound/beep/signal-plan.ts';
import { SlotReader } from '../../../../shared/sound/beep/slot-reader.ts';
import { typing } from '../../../support/typing.ts';

const RATE = 48_000;

const levelDb = (samples) => decibels(samples.reduce((sum, sample) => sum + sample ** 2, 0));

function blanked(samples, { lowHz, highHz, toneMs }) {
  const copy = new Float64Array(samples);
  new ClickBlanker({ lowHz, highHz, lengthMs: toneMs }, RATE, copy.length).apply(copy, copy.length);
  return copy;
}

function beep(plan, slot, volume) {
  const random = randomStream(slot, 'phases');
  const tonesHz = hoppingCombHz(plan, slot);
  return synthesizeBeep(plan, { tonesHz, volume, sampleRate: RATE, random });
}

test.each(Object.values(profiles))('takes most of the power out of typing, in $name', (profile) => {
  const { samples } = typing();
  expect(levelDb(blanked(samples, profile))).toBeLessThan(levelDb(samples) - 10);
});

test.each([...Object.values(profiles), { ...profiles.audible, name: 'short', toneMs: 20 }])(
  'leaves a beep of $name as loud as it was',
  (profile) => {
    const samples = new Float32Array(RATE / 4);
    mixInto(samples, beep(signalPlan(profile), 0, 1), 4000, 1);
    expect(levelDb(blanked(samples, profile))).toBeCloseTo(levelDb(samples), 1);
  },
);

test('in open air, a beep that is fainter than the typing is heard, and the typing is not', () => {
  const plan = signalPlan(profiles.audible);
  const { samples } = typing(8);
  const sent = Array.from({ length: 38 }, (_, slot) => slot % 2 === 1);
  for (const [slot, beeps] of sent.entries()) {
    if (beeps) mixInto(samples, beep(plan, slot, 0.04), ((200 * slot + 10) * RATE) / 1000, 1);
  }
  const reader = new SlotReader(plan, { sampleRate: RATE, slotMs: 200, offsetMs: 0 });
  const heard = [...reader.read(samples)].map((slot) => slot.heard);
  expect(heard.slice(0, sent.length)).toEqual(sent);
});
