import { levelOf } from '../../acoustics/decibels.ts';
import { median } from '../../statistics.ts';
import {
  type BandSpectrum,
  between,
  match,
  type Response,
  strongest,
  total,
} from './matched-filter.ts';
import { SWEEP_S } from './probes.ts';

export interface Arrival {
  delayMs: number;
  gainDb: number;
}

/**
 * Noise alone exceeds its median by this factor, over the number of strips, at about one delay
 * in 2^30.
 */
const MIN_PEAK_OVER_MEDIAN = 32;

/** A call starts sharply. A knock or the echo of the turn before is smeared out by the filter. */
const MIN_PEAK_OVER_LEAD_IN = 20;
const LEAD_IN_MS = 90;

/**
 * A dropout makes clicks of a loud call, and they splatter into the other lanes. A click fits a
 * sweep played backwards just as well. A call fits it 4 times worse or more, even in a hall.
 */
const MIN_PEAK_OVER_BACKWARDS = 2;

/** An echo can be stronger than the direct sound, but is seldom stronger by this factor. */
const FIRST_ARRIVAL_SHARE = 1 / 8;
const ECHO_SPREAD_MS = 60;

/** The part of a room's response that falls into a listening window. */
const EARLY_SOUND_MS = 50;

const SWEEP_MS = 1000 * SWEEP_S;

/** A lane's probe, strip by strip, and the pulse that the filter turns a perfect copy of it into. */
interface Template {
  strips: BandSpectrum[];
  backwards: BandSpectrum[];
  pulseEnergy: number;
  /** How long before its centre the pulse reaches half its power. */
  riseMs: number;
}

export function templateOf(strips: BandSpectrum[], backwards: BandSpectrum[]): Template {
  const pulse = meanMatch(strips, strips);
  // The pulse is symmetric, so its fall gives its rise.
  const fall = { ...pulse, power: between(pulse, 0, ECHO_SPREAD_MS).slice().reverse() };
  const centre = fall.power.length - 1;
  const riseMs = centre * pulse.stepMs - halfRiseMs(fall, centre);
  return { strips, backwards, pulseEnergy: total(pulse.power), riseMs };
}

/** Strips are matched apart and their powers averaged, so a speaker's phase does not matter. */
function meanMatch(recording: BandSpectrum[], probe: BandSpectrum[]): Response {
  const [first, ...others] = recording.map((strip, at) => match(strip, probe[at]!));
  const { power } = first!;
  for (const other of others)
    for (let at = 0; at < power.length; at++) power[at]! += other.power[at]!;
  for (let at = 0; at < power.length; at++) power[at]! /= recording.length;
  return first!;
}

/** Looks for a probe that starts in the first `searchMs` of a recording, given in the same strips. */
export function findArrival(
  recording: BandSpectrum[],
  { strips, backwards, pulseEnergy, riseMs }: Template,
  searchMs: number,
): { arrival?: Arrival; background: number } {
  const response = meanMatch(recording, strips);
  const typical = median(between(response, 0, searchMs));
  // What the strips' joint power stands against.
  const background = typical / strips.length;
  const peak = strongest(response, searchMs);
  const roseMs = halfRiseMs(response, firstPeak(response, peak));
  const leadIn =
    median(between(response, roseMs - LEAD_IN_MS, roseMs - 2 * riseMs)) / strips.length;
  const clear =
    peak.power > background * MIN_PEAK_OVER_MEDIAN && peak.power > leadIn * MIN_PEAK_OVER_LEAD_IN;
  if (!clear) return { background };
  const decoy = between(
    meanMatch(recording, backwards),
    peak.delayMs - SWEEP_MS,
    peak.delayMs + SWEEP_MS,
  );
  if (decoy.some((power) => power * MIN_PEAK_OVER_BACKWARDS > peak.power)) return { background };
  const energy = total(between(response, roseMs - 3 * riseMs, roseMs + EARLY_SOUND_MS));
  const arrival = { delayMs: roseMs + riseMs, gainDb: levelOf(energy / pulseEnergy) };
  return { arrival, background };
}

/** The step at which the direct sound peaks: the first summit that is not far under the highest. */
function firstPeak({ power, stepMs }: Response, peak: { delayMs: number; power: number }): number {
  let at = Math.max(0, Math.round((peak.delayMs - ECHO_SPREAD_MS) / stepMs));
  while (power[at]! < peak.power * FIRST_ARRIVAL_SHARE || power[at + 1]! > power[at]!) at++;
  return at;
}

/** A reflection close behind a pulse moves its summit, and its rising edge much less. */
function halfRiseMs({ power, stepMs }: Response, summit: number): number {
  const half = power[summit]! / 2;
  let at = summit;
  while (at > 0 && power[at - 1]! >= half) at--;
  return stepMs * (at === 0 ? 0 : at - (power[at]! - half) / (power[at]! - power[at - 1]!));
}
