import { lastOf } from '../../lists.ts';
import { quantile } from '../../statistics.ts';
import { selectRank } from '../beep/rank.ts';
import type { SignalPlan } from '../beep/signal-plan.ts';
import { tukey } from '../beep/taper.ts';

/** A step is a millisecond, or for a long tone this share of it. */
const STEP_SHARE = 1 / 150;

/** A beep must stand this far above the quietest quarter of the recording, in amplitude. */
const MIN_PEAK_OVER_QUIET = 6;

/**
 * Finds how many milliseconds into a recording a beep starts. It goes by the rising edge, which echo
 * does not move, and by the middle tone in strength, which one whistle does not move.
 */
export function findOnset(
  samples: Float32Array,
  sampleRate: number,
  tonesHz: readonly number[],
  { toneMs, taper }: SignalPlan,
): number | undefined {
  const stepLength = Math.round((sampleRate * Math.max(1, STEP_SHARE * toneMs)) / 1000);
  const stepMs = (stepLength * 1000) / sampleRate;
  const window = Float64Array.from({ length: Math.round(toneMs / stepMs) }).map(
    (_, at, { length }) => (2 * Math.sin((Math.PI * (at + 0.5)) / length) ** 2) / length,
  );
  const envelopes = tonesHz.map((hz) =>
    envelopeOf(samples, hz / sampleRate, stepLength, window.length),
  );
  const column = new Float64Array(envelopes.length);
  const middle = column.length >> 1;
  const envelope = envelopes[0]!.map((_, at) => {
    for (let tone = 0; tone < column.length; tone++) column[tone] = envelopes[tone]![at]!;
    selectRank(column, middle);
    return column[middle]!;
  });

  const peak = Math.max(...envelope);
  if (!(peak > quantile(envelope, 0.25) * MIN_PEAK_OVER_QUIET)) return undefined;
  const rise = envelope.findIndex((amplitude) => amplitude >= peak / 2);
  // At either end of the recording, the edge belongs to a sound that was cut off.
  if (rise === 0 || lastOf(envelope) === peak) return undefined;
  return (rise + overhangAtHalfHeight(window, taper)) * stepMs;
}

/** How many steps before a tone the window starts, when their overlap first reaches half its most. */
function overhangAtHalfHeight(window: Float64Array, taper: number): number {
  const tone = window.map((_, at) => tukey((at + 0.5) / window.length, taper));
  const overlapAt = (overhang: number) => {
    let overlap = 0;
    for (let at = overhang; at < window.length; at++) overlap += window[at]! * tone[at - overhang]!;
    return overlap;
  };
  const half = overlapAt(0) / 2;
  let overhang = 0;
  while (overlapAt(overhang + 1) >= half) overhang++;
  return overhang;
}

/** Mixes one tone down to zero, sums it in steps, and slides a Hann window over those. */
function envelopeOf(
  samples: Float32Array,
  cyclesPerSample: number,
  stepLength: number,
  windowSteps: number,
): Float64Array {
  const steps = Math.floor(samples.length / stepLength);
  const res = new Float64Array(steps);
  const ims = new Float64Array(steps);
  const turn = 2 * Math.PI * cyclesPerSample;
  const cosines = new Float64Array(stepLength).map((_, at) => Math.cos(turn * at));
  const sines = new Float64Array(stepLength).map((_, at) => Math.sin(turn * at));
  const [stepRe, stepIm] = [Math.cos(turn * stepLength), Math.sin(turn * stepLength)];
  let phaseRe = 1;
  let phaseIm = 0;
  for (let step = 0; step < steps; step++) {
    const from = step * stepLength;
    let re = 0;
    let im = 0;
    for (let at = 0; at < stepLength; at++) {
      re += samples[from + at]! * cosines[at]!;
      im += samples[from + at]! * sines[at]!;
    }
    res[step] = re * phaseRe - im * phaseIm;
    ims[step] = re * phaseIm + im * phaseRe;
    const turnedRe = phaseRe * stepRe - phaseIm * stepIm;
    phaseIm = phaseRe * stepIm + phaseIm * stepRe;
    phaseRe = turnedRe;
  }
  const smoothRes = slidingHann(res, windowSteps);
  const smoothIms = slidingHann(ims, windowSteps);
  return smoothRes.map((re, at) => Math.sqrt(re ** 2 + smoothIms[at]! ** 2) / stepLength);
}

/**
 * The mean of each `length` values in a row, weighted by a Hann window. That window is a constant less
 * a cosine, so three running sums give each mean from the one before.
 */
function slidingHann(values: Float64Array, length: number): Float64Array {
  const turn = (2 * Math.PI) / length;
  const [turnRe, turnIm] = [Math.cos(turn), Math.sin(turn)];
  const [halfRe, halfIm] = [Math.cos(turn / 2), Math.sin(turn / 2)];
  const means = new Float64Array(Math.max(0, values.length - length));
  let sum = 0;
  let waveRe = 0;
  let waveIm = 0;
  for (let end = 0; end < values.length; end++) {
    const change = end < length ? values[end]! : values[end]! - values[end - length]!;
    if (end >= length) means[end - length] = (sum - waveRe * halfRe + waveIm * halfIm) / length;
    sum += change;
    const turnedRe = waveRe * turnRe - waveIm * turnIm;
    waveIm = waveRe * turnIm + waveIm * turnRe;
    waveRe = turnedRe + change;
  }
  return means;
}
