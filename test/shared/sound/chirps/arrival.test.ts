import { expect, test } from 'vitest';
import { amplitudeOf } from '../../../../shared/sound/beep/decibels.ts';
import { profiles } from '../../../../shared/sound/beep/profile.ts';
import { chirpFilterFor } from '../../../../shared/sound/chirps/arrival.ts';
import { chirp } from '../../../../shared/sound/chirps/probes.ts';

const [band, sampleRate] = [profiles.audible, 48_000];

/** A recording of one chirp by several paths, each a delay in ms and a gain in dB. */
function pulsesOf(...paths) {
  const samples = new Float32Array(0.6 * sampleRate);
  for (const [delayMs, gainDb] of paths) {
    const from = (delayMs * sampleRate) / 1000;
    const sound = chirp({ band, sampleRate, peak: amplitudeOf(gainDb) }, 0);
    for (const [at, sample] of sound.entries()) samples[from + at] += sample;
  }
  return chirpFilterFor(band, sampleRate, 1).pulsesIn(samples);
}

test('a wide search finds the faint direct sound before a reflection, and not a faint pulse long before', () => {
  const pulses = pulsesOf([100, -40], [300, -40], [320, -20]);
  const search = { shape: 0, fromMs: 20, toMs: 450 };
  expect(pulses.first(search).delayMs).toBeCloseTo(100, 0);
  expect(pulses.firstLoud(search).delayMs).toBeCloseTo(320, 0);
  expect(pulses.firstNearLoud(search).delayMs).toBeCloseTo(300, 0);
});
