import { clamp } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { decibels } from './decibels.ts';
import type { SignalPlan } from './signal-plan.ts';
import { tukey } from './taper.ts';

/** Leaves 2 dB for the device's resampler: clipping would spray a beep across other lanes. */
const MAX_PEAK = 0.8;

/** The largest sample of anything played at a volume from 0 to 1. */
export function beepPeak(volume: number): number {
  return MAX_PEAK * clamp(volume, 0, 1);
}

function toneAmplitude(plan: SignalPlan, volume: number): number {
  return beepPeak(volume) / plan.tones;
}

/** The `levelDb` that the detector reads for a beep, over a path with no loss. */
export function beepLevelDb(plan: SignalPlan, volume: number): number {
  return decibels((plan.tones * toneAmplitude(plan, volume) ** 2) / 2);
}

export interface Beep {
  tonesHz: readonly number[];
  volume: number;
  sampleRate: number;
  /** Draws the phases, so that two senders never cancel on every tone. Not the algorithm's stream. */
  random: Random;
}

/** What a node plays, from the start of the slot's sound. */
export function synthesizeBeep(plan: SignalPlan, beep: Beep): Float32Array<ArrayBuffer> {
  const { tonesHz, volume, sampleRate, random } = beep;
  const length = Math.round((plan.toneMs / 1000) * sampleRate);
  const amplitude = toneAmplitude(plan, volume);
  const envelope = new Float32Array(length);
  for (let i = 0; i < length; i++) envelope[i] = amplitude * tukey(i / (length - 1), plan.taper);

  const samples = new Float32Array(length);
  for (const hz of tonesHz) {
    if (hz >= sampleRate / 2) continue; // It would fold back as some other tone.
    addTone(samples, envelope, (2 * Math.PI * hz) / sampleRate, 2 * Math.PI * random());
  }
  return samples;
}

/** A sine by its two-term recurrence, which is several times cheaper than `Math.sin`. */
function addTone(samples: Float32Array, envelope: Float32Array, step: number, phase: number) {
  const coefficient = 2 * Math.cos(step);
  let previous = Math.sin(phase - step);
  let current = Math.sin(phase);
  for (let i = 0; i < envelope.length; i++) {
    samples[i]! += envelope[i]! * current;
    const next = coefficient * current - previous;
    previous = current;
    current = next;
  }
}
