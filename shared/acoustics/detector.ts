import { type AudioTimeS, later } from '../clock/time.ts';
import type { BandEnergies, MeterRequest } from './band-meter.ts';
import { allCells, combHz, type SignalPlan } from './signal-plan.ts';
import { tukey } from './taper.ts';

/** The 30th percentile of noise power is 0.36 of its mean. */
const BACKGROUND_TO_MEAN = 2.8;
/** -130 dBFS, under any microphone's own noise: keeps digital silence from dividing by zero. */
const FLOOR = 1e-13;
/** One tone's vote is capped, so that a whistle, however loud, cannot pass for a comb. */
const MAX_VOTE_DB = 18;
/**
 * How much of the background and of the window before a tone must beat, and what is added to the
 * profile's margin. On an overlay the window before is crowded with other nodes' beeps, and
 * overstates the echo. With sender detection any one of many cells will do, so each must be surer.
 */
const CAUTION = {
  open: { background: 1, echo: 1, extraDb: 0 },
  overlay: { background: 2, echo: 0.5, extraDb: -1 },
  'sender-detection': { background: 1, echo: 1, extraDb: 1.5 },
};

export interface Detection {
  heard: boolean;
  /** The beep's power in dBFS, on the scale of `beepLevelDb`. */
  levelDb: number;
  /** Noise and echo at the same frequencies, on the same scale. */
  noiseDb: number;
}

/** A cell to listen to. A beep under `thresholdDb` is out of reach; left out, any beep counts. */
export interface Listening {
  cell: number;
  thresholdDb?: number;
}

function windowTaper(plan: SignalPlan): number {
  return plan.lanes === 1 ? 0.5 : 1;
}

/**
 * What to measure for a slot whose earliest beep reaches the input at `arrivalS`. Each sub-slot's
 * tones are also read one window earlier, which tells a new beep from an echo or a whistle.
 */
export function meterRequest(plan: SignalPlan, slot: number, arrivalS: AudioTimeS): MeterRequest {
  const windowsHz = Array.from({ length: plan.subSlots + 1 }, (): number[] => []);
  for (const cell of allCells(plan)) {
    const subSlot = Math.floor(cell / plan.lanes);
    const comb = combHz(plan, slot, cell);
    windowsHz[subSlot]!.push(...comb);
    windowsHz[subSlot + 1]!.push(...comb);
  }
  const windowS = plan.subSlotMs / 1000;
  return { fromS: later(arrivalS, -windowS), windowS, taper: windowTaper(plan), windowsHz };
}

/** The share of a tone's power that the meter reads, as the tone does not fill the window. */
function windowGain(plan: SignalPlan): number {
  const POINTS = 32;
  const share = plan.toneMs / plan.subSlotMs;
  const taper = windowTaper(plan);
  let overlap = 0;
  for (let point = 0.5; point < POINTS; point++) {
    const inTone = point / POINTS;
    overlap += tukey(inTone, plan.taper) * tukey(0.5 + (inTone - 0.5) * share, taper);
  }
  return ((overlap * share) / POINTS / (1 - taper / 2)) ** 2;
}

function detectCell(plan: SignalPlan, energies: BandEnergies, cell: number): Detection {
  const { lanes, tones } = plan;
  const caution = CAUTION[plan.kind];
  // Each sub-slot has two runs of readings: from the window before it, then from its own.
  const run = 2 * lanes * tones;
  const before = 2 * run * Math.floor(cell / lanes) + 2 * tones * (cell % lanes);
  let level = FLOOR;
  let noise = 0;
  let marginDb = 0;
  for (let at = before; at < before + 2 * tones; at += 2) {
    const power = energies[at + run]!;
    const background = FLOOR + BACKGROUND_TO_MEAN * energies[at + run + 1]!;
    const echo = energies[at]!;
    const expected = caution.background * background + caution.echo * echo;
    level += power;
    noise += background + echo;
    // Averaged in decibels, so that one tone in a null of the room does not decide.
    marginDb += Math.min(MAX_VOTE_DB, decibels(1 + power / expected)) / tones;
  }
  const gain = windowGain(plan);
  const heard = marginDb >= plan.profile.marginDb + caution.extraDb;
  return { heard, levelDb: decibels(level / gain), noiseDb: decibels(noise / gain) };
}

function decibels(power: number): number {
  return 10 * Math.log10(power);
}

/**
 * Whether any of the cells holds a beep within reach, from the answer to `meterRequest`. The
 * levels are those of the loudest cell heard, or else of the loudest cell.
 */
export function detect(
  plan: SignalPlan,
  energies: BandEnergies,
  listening: readonly Listening[] = allCells(plan).map((cell) => ({ cell })),
): Detection {
  let best: Detection = { heard: false, levelDb: decibels(FLOOR), noiseDb: decibels(FLOOR) };
  for (const { cell, thresholdDb = -Infinity } of listening) {
    const found = detectCell(plan, energies, cell);
    found.heard &&= found.levelDb >= thresholdDb;
    if (found.heard === best.heard ? found.levelDb > best.levelDb : found.heard) best = found;
  }
  return best;
}
