import { expect, test } from 'vitest';
import { randomStream } from '../../../../shared/random.ts';
import { synthesizeBeep } from '../../../../shared/sound/beep/beep.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { beepHz, signalPlan } from '../../../../shared/sound/beep/signal-plan.ts';
import { findOnset } from '../../../../shared/sound/chirps/onset.ts';

test.each([
  [{ kind: 'open' }, 48_000],
  [{ kind: 'open' }, 44_100],
  [{ kind: 'lanes', nodes: 4, seed: 1 }, 48_000],
])('finds the start of a beep to the millisecond: %o at %i Hz', (mode, sampleRate) => {
  const plan = signalPlan(profiles.audible, mode);
  const random = randomStream(1, 'onset');
  const tonesHz = beepHz(plan, 0, 0);
  const samples = Float32Array.from({ length: sampleRate / 2 }, () => (random() - 0.5) * 1e-4);
  const onsetOf = (heard = samples) => findOnset(heard, sampleRate, tonesHz, plan);
  expect(onsetOf()).toBeUndefined();
  samples.set(synthesizeBeep(plan, { tonesHz, volume: 1, sampleRate, random }), sampleRate / 5);
  expect(Math.abs(onsetOf() - 200)).toBeLessThanOrEqual(1);
  expect(onsetOf(samples.subarray(0, sampleRate * 0.24))).toBeUndefined();
});
