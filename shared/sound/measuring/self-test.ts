import { z } from 'zod';
import { later } from '../../clock/time.ts';
import { clamp, tenths } from '../../numbers.ts';
import { type Random, randomStream } from '../../random.ts';
import { mean, median, quantile } from '../../statistics.ts';
import { beepPeak } from '../beep/beep.ts';
import { decibelsSchema, levelOf, powerOf } from '../beep/decibels.ts';
import type { AudioDevice } from '../beep/device.ts';
import type { Band, Sound } from '../beep/profile.ts';
import { meanSquare, peakOf } from '../beep/waveform.ts';
import {
  type BandSpectrum,
  bandSpectrum,
  between,
  match,
  strongest,
} from '../chirps/matched-filter.ts';
import { hiss } from '../chirps/probes.ts';
import { MAX_ROUND_TRIP_MS, MAX_SCHEDULING_MS } from './bounds.ts';
import { HAND_OVER_MS } from './turn-around.ts';

export const passedSelfTestSchema = z.object({
  ok: z.literal(true),
  /** Output plus input latency. */
  roundTripMs: z.number().min(0).max(MAX_ROUND_TRIP_MS),
  /** From the end of a listening window to the earliest moment at which a beep can start. */
  schedulingMs: z.number().min(0).max(MAX_SCHEDULING_MS),
  /** The probe, and everything else in its band, at the microphone in dBFS. */
  levelDb: decibelsSchema,
  noiseDb: decibelsSchema,
  /** Set if a louder beep than this would overload the device's own microphone. */
  maxVolume: z.number().min(0).max(1).optional(),
  /** From its speaker to its microphone, in each eighth of the band. */
  responseDb: z.array(decibelsSchema).max(8).optional(),
  /** How much fainter the room was after the probe than before it: a sign of gain control. */
  noiseDropDb: decibelsSchema.optional(),
});
export type PassedSelfTest = z.infer<typeof passedSelfTestSchema>;

/** The gain from a device's speaker to its own microphone, over the whole band. */
export function ownPathDbOf({ responseDb = [] }: Pick<PassedSelfTest, 'responseDb'>): number {
  return levelOf(mean(responseDb.map(powerOf)) || 0);
}

export const selfTestSchema = z.discriminatedUnion('ok', [
  passedSelfTestSchema,
  z.object({
    ok: z.literal(false),
    fault: z.enum(['silent-speaker', 'dead-microphone', 'narrow-band', 'too-noisy', 'too-slow']),
  }),
]);
export type SelfTest = z.infer<typeof selfTestSchema>;

export interface SelfTestOptions extends Sound {
  /** Must differ between devices that may test at the same time. */
  seed: string | number;
}

/** Converters roll off before the Nyquist frequency. */
const USABLE_SHARE_OF_RATE = 0.46;

/** The first try is soft, to spare a run that is going on. Later ones are as loud as a beep. */
const TRY_GAINS = [0.25, 1];

/** A probe that reaches this was clipped, and is tried again so much softer. */
const CLIPPED = { peak: 0.93, softer: 1 / 8 };

/** The most that a device's own beep should reach at its microphone, with room for its neighbours'. */
const OWN_PEAK = 0.7;

const HISS_S = 0.7;
const RESPONSE_BANDS = 8;
const NOISE_S = 0.15;

const LEAD_S = 0.25;

/** Longer than any round trip that passes, so that a slow device is told apart from a muted one. */
const SEARCH_MS = 900;

/** Noise alone exceeds its median by this factor at about one delay in 2^40. */
const MIN_PEAK_OVER_MEDIAN = 40;

/**
 * A neighbour's test fills only part of the search, and so can tower over the median. It fits the
 * probe played backwards just as well, which the probe itself does not.
 */
const MIN_PEAK_OVER_BACKWARDS = 3;

/** Under the rounding of 16-bit samples. In digital silence, a sound's last few can fit anything. */
const FAINTEST_DB = -110;

/** A probe that goes missing in noise above this level may well have been played. */
const LOUD_NOISE_DB = -35;

/** Plays a probe and finds it again at the microphone. Takes 2 s, or 4 s if it must try twice. */
export async function selfTest(device: AudioDevice, options: SelfTestOptions): Promise<SelfTest> {
  const band = options.profile;
  if (band.highHz > device.sampleRate * USABLE_SHARE_OF_RATE) {
    return { ok: false, fault: 'narrow-band' };
  }
  const random = randomStream(options.seed, 'self-test');
  let result: SelfTest | undefined;
  for (const gain of TRY_GAINS) {
    const peak = beepPeak(options.volume) * gain;
    result = await listenToSelf(device, band, peak, random);
    if (!result.ok) continue;
    const heardPeak = (OWN_PEAK * peak) / beepPeak(result.maxVolume ?? 1);
    if (heardPeak < CLIPPED.peak) return result;
    const softer = await listenToSelf(device, band, peak * CLIPPED.softer, random);
    return softer.ok ? softer : result;
  }
  return result!;
}

async function listenToSelf(
  device: AudioDevice,
  band: Band,
  peak: number,
  random: Random,
): Promise<SelfTest> {
  const probe = hiss({ band, sampleRate: device.sampleRate, peak }, HISS_S, random);
  const spanS = HISS_S + SEARCH_MS / 1000;
  const startS = later(device.nowS(), LEAD_S);
  if (!device.play(probe, startS)) return { ok: false, fault: 'too-slow' };
  const [before, samples, schedulingMs] = await Promise.all([
    device.record(later(startS, -NOISE_S), NOISE_S),
    device.record(startS, spanS),
    measureScheduling(device),
  ]);
  if (!samples) return { ok: false, fault: 'dead-microphone' };

  const spectrumOf = (sound: Float32Array) => bandSpectrum(sound, device.sampleRate, band, spanS);
  const recording = spectrumOf(samples);
  const sent = spectrumOf(probe);
  const response = match(recording, sent);
  const decoy = strongest(match(recording, spectrumOf(probe.slice().reverse())), SEARCH_MS);
  const echo = strongest(response, SEARCH_MS);
  const background = median(between(response, 0, SEARCH_MS));
  // The filter gains the probe's time-bandwidth product; noise has a median of ln 2 times its mean.
  const filterGain = HISS_S * (band.highHz - band.lowHz);
  const noiseDb = levelOf((background / Math.LN2) * filterGain * meanSquare(probe));
  const chance = Math.max(background * MIN_PEAK_OVER_MEDIAN, decoy.power * MIN_PEAK_OVER_BACKWARDS);
  const levelDb = levelOf(echo.power * meanSquare(probe));
  if (echo.power <= chance || levelDb < FAINTEST_DB) {
    return { ok: false, fault: noiseDb > LOUD_NOISE_DB ? 'too-noisy' : 'silent-speaker' };
  }
  if (echo.delayMs > MAX_ROUND_TRIP_MS) return { ok: false, fault: 'too-slow' };

  const responses = responsesOf(recording, sent, echo.delayMs);
  // The recording's peak may be a neighbour's or the room's, so the probe's own level bounds it.
  const gain = Math.min(peakOf(samples) / peak, 2 * Math.sqrt(Math.max(...responses)));
  const maxVolume = OWN_PEAK / (gain * beepPeak(1));
  const after = samples.subarray(-(before?.length ?? 0));
  return {
    ok: true,
    roundTripMs: tenths(echo.delayMs),
    schedulingMs,
    levelDb,
    noiseDb,
    maxVolume: maxVolume < 1 ? Number(maxVolume.toPrecision(2)) : undefined,
    responseDb: responses.map(levelOf),
    noiseDropDb: before && levelOf(meanSquare(before) / meanSquare(after) || 1),
  };
}

/** The power gain of the probe in each part of the band. */
function responsesOf(recording: BandSpectrum, sent: BandSpectrum, delayMs: number): number[] {
  const length = 2 * Math.floor(sent.bins.length / 2 / RESPONSE_BANDS);
  return Array.from({ length: RESPONSE_BANDS }, (_, part) => {
    const cut = ({ bins, binHz }: BandSpectrum) => ({
      bins: bins.subarray(part * length, (part + 1) * length),
      binHz,
    });
    return Math.max(...between(match(cut(recording), cut(sent)), delayMs - 2, delayMs + 2));
  });
}

const SCHEDULING_TRIES = 20;

/** Audio comes in bursts, so a window is delivered some time after it ends. This measures how long. */
async function measureScheduling(device: AudioDevice): Promise<number> {
  const windowS = 0.05;
  const lagsMs: number[] = [];
  for (let tries = 0; tries < SCHEDULING_TRIES; tries++) {
    const fromS = device.nowS();
    await device.record(fromS, windowS);
    lagsMs.push((device.nowS() - fromS - windowS) * 1000);
  }
  return tenths(clamp(quantile(lagsMs, 0.9) + HAND_OVER_MS, 0, MAX_SCHEDULING_MS));
}
