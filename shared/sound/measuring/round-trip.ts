import { later } from '../../clock/time.ts';
import type { Random } from '../../random.ts';
import { median } from '../../statistics.ts';
import { beepPeak } from '../beep/beep.ts';
import { amplitudeOf } from '../beep/decibels.ts';
import type { AudioDevice } from '../beep/device.ts';
import type { Sound } from '../beep/profile.ts';
import { bandSpectrum, between, match, strongest } from '../chirps/matched-filter.ts';
import { hiss } from '../chirps/probes.ts';
import type { PassedSelfTest } from './self-test.ts';

/** The two parts of a round trip. */
export interface Latency {
  outputMs: number;
  inputMs: number;
}

/** Against a beep. A whole hall plays this at once, and it must not set off any gain control. */
const HISS = { levelDb: -20, lengthS: 0.1, leadS: 0.06 };

/** Chromium's input has been seen to queue up by 200 ms. */
const GROWTH_MS = 250;

/** Noise alone exceeds its median by this factor at about one delay in 2^30. */
const MIN_PEAK_OVER_MEDIAN = 30;

/** A device's round trip as it is now, from a short and faint hiss. Undefined if that is not found. */
export async function checkRoundTrip(
  device: AudioDevice,
  { profile: band, volume }: Sound,
  { roundTripMs, maxVolume = 1 }: PassedSelfTest,
  random: Random,
): Promise<number | undefined> {
  const { sampleRate } = device;
  const peak = beepPeak(Math.min(volume, maxVolume)) * amplitudeOf(HISS.levelDb);
  const probe = hiss({ band, sampleRate, peak }, HISS.lengthS, random);
  const startS = later(device.nowS(), HISS.leadS);
  if (!device.play(probe, startS)) return undefined;

  const searchMs = roundTripMs + GROWTH_MS;
  const spanS = HISS.lengthS + searchMs / 1000;
  const samples = await device.record(startS, spanS);
  if (!samples) return undefined;
  const spectrumOf = (sound: Float32Array) => bandSpectrum(sound, sampleRate, band, spanS);
  const response = match(spectrumOf(samples), spectrumOf(probe));
  const { delayMs, power } = strongest(response, searchMs);
  // A neighbour's hiss fills only part of the search, so the background is taken beside the peak.
  const background = median(between(response, delayMs - 40, delayMs + 40));
  return power > MIN_PEAK_OVER_MEDIAN * background ? delayMs : undefined;
}
