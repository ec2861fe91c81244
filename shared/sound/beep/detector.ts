import { type AudioTimeS, later } from '../../clock/time.ts';
import { sum } from '../../statistics.ts';
import type { BandEnergies, MeterRequest } from './band-meter.ts';
import { searchFor, type Tone } from './beep-search.ts';
import { decibels } from './decibels.ts';
import { MODES } from './modes.ts';
import { type SignalPlan, symbolMs } from './signal-plan.ts';
import { tukey } from './taper.ts';

/** The 30th percentile of noise power is 0.36 of its mean. */
const BACKGROUND_TO_MEAN = 2.8;
/** -130 dBFS, under any microphone's own noise: keeps digital silence from dividing by zero. */
const FLOOR = 1e-13;
/** A vote is capped at this many margins, so whistles must hit half of the tones to pass for a comb. */
const MAX_VOTE = 2;
/** An echo fades, so a little less than the window before is expected of it. */
const ECHO_SHARE = 0.7;
/** Among other nodes' long tones the percentile falls into the gaps, and understates the background. */
const CROWDED_BACKGROUND = 2;
/** A background that falls by more is put down to gain control. Two readings of steady noise seldom do. */
const GAIN_STEP = 3;

export interface Detection {
  heard: boolean;
  /** The beep's power in dBFS, on the scale of `beepLevelDb`. */
  levelDb: number;
  /** Noise and echo at the same frequencies, on the same scale. */
  noiseDb: number;
  /** The widest margin at which the detector would have heard a beep, were any level enough. */
  scoreDb: number;
}

/** What a node listens for. */
export interface Listening {
  /** In open air, a beep under this level is out of reach. Left out, any beep counts. */
  thresholdDb?: number;
  /** The lanes of its neighbours. */
  lanes?: readonly number[];
}

/** One node's listening in one slot: what to measure, and what to make of the answer. */
export interface Detector {
  /** For a slot whose earliest beep reaches the input at `arrivalS`. */
  request(arrivalS: AudioTimeS): MeterRequest;
  /** The levels, tones and symbol are those of the loudest beep heard, or else of the loudest sought. */
  detect(energies: BandEnergies): Detection & { tonesHz: number[]; symbol: number };
}

/** `ownHz`: the tones that the node itself plays in this slot. */
export function detectorFor(
  plan: SignalPlan,
  slot: number,
  { thresholdDb = -Infinity, lanes = [] }: Listening = {},
  ownHz: readonly number[] = [],
): Detector {
  const search = searchFor(plan, slot, lanes, ownHz);
  const { frequenciesHz } = search;
  const { marginDb, lowHz, highHz } = plan.profile;
  const { windowTaper, crowded, voteWeight } = MODES[plan.kind];
  const disturbanceOf = crowded ? amongOthers : aloneInBand;
  const windowS = symbolMs(plan) / 1000;
  return {
    // Each tone is also read one window earlier, which tells a new beep from an echo or a whistle.
    request: (arrivalS) => ({
      fromS: later(arrivalS, -windowS),
      windowS,
      taper: windowTaper,
      windowsHz: Array.from({ length: 1 + plan.symbols }, () => frequenciesHz),
      // An echo's spectrum is speckled, and may dip just at the tone. Lanes leave no room to look aside.
      firstSpreadHz: crowded ? 0 : 1 / windowS,
      // Among the long tones of a hall, blanking a click would spread more of them than it took away.
      wanted: crowded ? undefined : { lowHz, highHz, lengthMs: plan.toneMs },
    }),
    detect(energies) {
      const tones = frequenciesHz.map((hz, at) => {
        const symbol = search.symbols?.[at] ?? 0;
        const before = 2 * (symbol * frequenciesHz.length + at);
        const now = before + 2 * frequenciesHz.length;
        return {
          hz,
          symbol,
          power: energies[now]!,
          disturbance: disturbanceOf(energies[now + 1]!, energies[before]!, energies[before + 1]!),
        };
      });
      const gain = windowGain(plan);
      const levelOf = (powers: number[]) => decibels(powers.reduce((a, b) => a + b, FLOOR) / gain);
      const found = search.candidates(tones).map((beep, candidate) => {
        const levelDb = levelOf(beep.map(({ power }) => power));
        const scoreDb = widestMargin(
          beep.map((tone) => voteWeight * ratioDb(tone)),
          search.extraMargins?.(candidate),
        );
        return {
          heard: scoreDb >= marginDb && levelDb >= thresholdDb,
          scoreDb,
          levelDb,
          noiseDb: levelOf(beep.map(({ disturbance }) => disturbance)),
          tonesHz: beep.map(({ hz }) => hz),
          symbol: beep[0]!.symbol,
        };
      });
      const heard = found.filter((beep) => beep.heard);
      const sought = found.filter((_, candidate) => !search.extraMargins?.(candidate));
      const [loudest] = (heard.length > 0 ? heard : sought).sort((a, b) => b.levelDb - a.levelDb);
      const nothing = { heard: false, levelDb: levelOf([]), noiseDb: levelOf([]) };
      return {
        ...(loudest ?? { ...nothing, tonesHz: [], symbol: 0 }),
        scoreDb: Math.max(0, ...found.map((beep) => beep.scoreDb)),
      };
    },
  };
}

/**
 * A beep counts if the mean of its tones' votes reaches the margin. They are averaged in decibels, so
 * that one tone in a null of the room does not decide, and each is capped. This solves for the margin.
 */
function widestMargin(votesDb: number[], extraMargins = 0): number {
  const tones = votesDb.length;
  let restDb = sum(votesDb);
  let widestDb = Infinity;
  for (const [capped, voteDb] of votesDb.sort((a, b) => b - a).entries()) {
    const needed = tones * (1 + extraMargins) - MAX_VOTE * capped;
    if (needed <= 0) break;
    widestDb = Math.min(widestDb, restDb / needed);
    restDb -= voteDb;
  }
  return widestDb;
}

/** The window before holds noise too. Adding the two would count that twice, and lose faint beeps. */
function aloneInBand(background: number, powerBefore: number): number {
  return FLOOR + Math.max(BACKGROUND_TO_MEAN * background, ECHO_SHARE * powerBefore);
}

/** If the background has fallen since the window before, so has the gain, and the echo with it. */
function amongOthers(background: number, powerBefore: number, backgroundBefore: number): number {
  const gain = Math.min(1, (GAIN_STEP * background + FLOOR) / (backgroundBefore + FLOOR));
  const noise = CROWDED_BACKGROUND * BACKGROUND_TO_MEAN * background;
  return FLOOR + noise + ECHO_SHARE * gain * powerBefore;
}

/** The score of one comb, from its energies in a window and in the window before. */
export function beepScoreDb(now: BandEnergies, before: BandEnergies): number {
  const votesDb: number[] = [];
  for (let at = 0; at < now.length; at += 2) {
    votesDb.push(ratioDb({ power: now[at]!, disturbance: aloneInBand(now[at + 1]!, before[at]!) }));
  }
  return widestMargin(votesDb);
}

function ratioDb({ power, disturbance }: Pick<Tone, 'power' | 'disturbance'>): number {
  return decibels(1 + power / disturbance);
}

/** The share of a tone's power that the meter reads, as the tone does not fill the window. */
function windowGain(plan: SignalPlan): number {
  const POINTS = 32;
  const share = plan.toneMs / symbolMs(plan);
  const taper = MODES[plan.kind].windowTaper;
  let overlap = 0;
  for (let point = 0.5; point < POINTS; point++) {
    const inTone = point / POINTS;
    overlap += tukey(inTone, plan.taper) * tukey(0.5 + (inTone - 0.5) * share, taper);
  }
  return ((overlap * share) / POINTS / (1 - taper / 2)) ** 2;
}
