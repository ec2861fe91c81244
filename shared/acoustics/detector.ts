import { type AudioTimeS, later } from '../clock/time.ts';
import { median, quantile, sum } from '../statistics.ts';
import type { BandEnergies, MeterRequest } from './band-meter.ts';
import { decibels, powerOf } from './decibels.ts';
import { ownSplatter } from './own-splatter.ts';
import { hoppingCombHz, lanesHz, placeHz, type SignalPlan, spacingHz } from './signal-plan.ts';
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
const CROWDED_BACKGROUND = { lanes: 2, 'sender-detection': 3 };
/** Two readings of one background are seldom further apart than this. */
const GAIN_STEP = 3;
/**
 * On lanes a tone's disturbance is a sum of upper bounds, so its vote counts for more. In steady
 * noise, about one silent lane in 30,000 then passes for a beep.
 */
const LANE_VOTE = 1.7;
/**
 * A moving hand shifts a tone by a few hertz, which in a large hall is a whole place. The place that it
 * left then shows nothing of it. So a silent lane is expected to hold some of what the louder places
 * elsewhere hold, beside what those next to it do. Both are in multiples of the leakage.
 */
const LANE_LEAKAGE = { adjacent: 0.6, elsewhere: 5, louderShare: 0.75 };
/** A tone and its echo are this much weaker in the next place, for each period that it lies away. */
const LEAKAGE_DB = 6.5;
/** With sender detection the best of many places votes, which noise alone lifts. So the margin is wider. */
const BEST_PLACE_DB = 0.2;
/**
 * A beep's tone lies on its place. A ringtone's or a voice's seldom does, and shows in the place beside
 * it too. That power counts this many times against it.
 */
const OFF_CENTRE = 2;
/** Distortion products differ in strength. Hardly any is this far above their median. */
const PRODUCT_SPREAD = 4;
/**
 * WebKit resamples its microphone after a stall. Such a comb may lie on another slot's, so it
 * needs most of a second margin, and must stand above what is left of the slot before.
 */
const PITCH_SHIFT = { factors: [1.05, 0.95], leastTones: 4, margins: 0.75 };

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
  /** The levels and the tones are those of the loudest beep heard, or else of the loudest sought. */
  detect(energies: BandEnergies): Detection & { tonesHz: number[] };
}

/** A frequency's power, and what else may explain it. */
interface Tone {
  hz: number;
  power: number;
  disturbance: number;
}

/** Which frequencies a kind of plan reads, and which sets of them may be a beep. */
interface Search {
  frequenciesHz: number[];
  candidates(tones: Tone[]): Tone[][];
  /** What a candidate must have beyond the margin: a share of it, and decibels. */
  extra?(candidate: number): { margins?: number; db?: number };
}

/** `ownHz`: the tones that the node itself plays in this slot. */
export function detectorFor(
  plan: SignalPlan,
  slot: number,
  { thresholdDb = -Infinity, lanes = [] }: Listening = {},
  ownHz: readonly number[] = [],
): Detector {
  const search =
    plan.kind === 'open'
      ? openAir(plan, slot)
      : plan.kind === 'lanes'
        ? onLanes(plan, slot, lanes, ownHz)
        : anySender(plan, slot, ownHz);
  const { frequenciesHz } = search;
  const { marginDb } = plan.profile;
  const disturbanceOf =
    plan.kind === 'open' ? aloneInBand : amongOthers(CROWDED_BACKGROUND[plan.kind]);
  const voteWeight = plan.kind === 'lanes' ? LANE_VOTE : 1;
  const windowS = plan.soundMs / 1000;
  return {
    // Each tone is also read one window earlier, which tells a new beep from an echo or a whistle.
    request: (arrivalS) => ({
      fromS: later(arrivalS, -windowS),
      windowS,
      taper: windowTaper(plan),
      windowsHz: [frequenciesHz, frequenciesHz],
      // An echo's spectrum is speckled, and may dip just at the tone. Lanes leave no room to look aside.
      firstSpreadHz: plan.kind === 'lanes' ? 0 : 1 / windowS,
    }),
    detect(energies) {
      const tones = frequenciesHz.map((hz, at) => {
        const now = 2 * (frequenciesHz.length + at);
        return {
          hz,
          power: energies[now]!,
          disturbance: disturbanceOf(energies[now + 1]!, energies[2 * at]!, energies[2 * at + 1]!),
        };
      });
      const gain = windowGain(plan);
      const levelOf = (powers: number[]) => decibels(powers.reduce((a, b) => a + b, FLOOR) / gain);
      const found = search.candidates(tones).map((beep, candidate) => {
        const levelDb = levelOf(beep.map(({ power }) => power));
        const scoreDb = widestMargin(
          beep.map((tone) => voteWeight * ratioDb(tone)),
          search.extra?.(candidate),
        );
        return {
          heard: scoreDb >= marginDb && levelDb >= thresholdDb,
          scoreDb,
          levelDb,
          noiseDb: levelOf(beep.map(({ disturbance }) => disturbance)),
          tonesHz: beep.map(({ hz }) => hz),
        };
      });
      const heard = found.filter((beep) => beep.heard);
      const sought = plan.kind === 'open' ? found.slice(0, 1) : found;
      const [loudest] = (heard.length > 0 ? heard : sought).sort((a, b) => b.levelDb - a.levelDb);
      const nothing = { heard: false, levelDb: levelOf([]), noiseDb: levelOf([]), tonesHz: [] };
      return {
        ...(loudest ?? nothing),
        scoreDb: Math.max(0, ...found.map((beep) => beep.scoreDb)),
      };
    },
  };
}

/**
 * A beep counts if the mean of its tones' votes reaches the margin. They are averaged in decibels, so
 * that one tone in a null of the room does not decide, and each is capped. This solves for the margin.
 */
function widestMargin(votesDb: number[], { margins = 0, db = 0 } = {}): number {
  const tones = votesDb.length;
  let restDb = sum(votesDb);
  let widestDb = Infinity;
  for (const [capped, voteDb] of votesDb.sort((a, b) => b - a).entries()) {
    const needed = tones * (1 + margins) - MAX_VOTE * capped;
    if (needed <= 0) break;
    widestDb = Math.min(widestDb, (restDb - tones * db) / needed);
    restDb -= voteDb;
  }
  return widestDb;
}

/** The window before holds noise too. Adding the two would count that twice, and lose faint beeps. */
function aloneInBand(background: number, powerBefore: number): number {
  return FLOOR + Math.max(BACKGROUND_TO_MEAN * background, ECHO_SHARE * powerBefore);
}

/** If the background has fallen since the window before, so has the gain, and the echo with it. */
function amongOthers(crowding: number) {
  return (background: number, powerBefore: number, backgroundBefore: number): number => {
    const gain = Math.min(1, (GAIN_STEP * background + FLOOR) / (backgroundBefore + FLOOR));
    return FLOOR + crowding * BACKGROUND_TO_MEAN * background + ECHO_SHARE * gain * powerBefore;
  };
}

/** The score of one comb, from its energies in a window and in the window before. */
export function beepScoreDb(now: BandEnergies, before: BandEnergies): number {
  const votesDb: number[] = [];
  for (let at = 0; at < now.length; at += 2) {
    votesDb.push(ratioDb({ power: now[at]!, disturbance: aloneInBand(now[at + 1]!, before[at]!) }));
  }
  return widestMargin(votesDb);
}

function ratioDb({ power, disturbance }: Omit<Tone, 'hz'>): number {
  return decibels(1 + power / disturbance);
}

function openAir(plan: SignalPlan, slot: number): Search {
  const comb = hoppingCombHz(plan, slot);
  if (plan.tones < PITCH_SHIFT.leastTones) {
    return { frequenciesHz: comb, candidates: (tones) => [tones] };
  }
  const shifted = PITCH_SHIFT.factors.flatMap((pitch) => comb.map((hz) => pitch * hz));
  return {
    frequenciesHz: [...comb, ...hoppingCombHz(plan, Math.max(0, slot - 1)), ...shifted],
    candidates(tones) {
      const [own, before, ...others] = inRows(tones, plan.tones);
      const left = median(before!.map(({ power }) => power));
      const aboveIt = (tone: Tone) => ({ ...tone, disturbance: tone.disturbance + left });
      return [own!, ...others.map((other) => other.map(aboveIt))];
    },
    extra: (candidate) => ({ margins: candidate === 0 ? 0 : PITCH_SHIFT.margins }),
  };
}

/** Each tone is read with two places on either side, which show how much may have leaked into it. */
function onLanes(
  plan: SignalPlan,
  slot: number,
  lanes: readonly number[],
  ownHz: readonly number[],
): Search {
  const likeOwn = ownSplatter(plan, ownHz);
  const beside = (hz: number, places: number) =>
    [-places, places].map((by) => hz + by * spacingHz(plan));
  const groups = lanesHz(plan, slot, lanes)
    .flat()
    .map((hz) => [[hz], beside(hz, 1), beside(hz, 2), ...likeOwn(hz)]);
  const powersOf = (tones: Tone[] = []) => tones.map(({ power }) => power);
  return {
    frequenciesHz: groups.flat(2),
    candidates(tones) {
      let at = 0;
      const read = groups.map((group) => group.map((someHz) => someHz.map(() => tones[at++]!)));
      const elsewhere = quantile(
        read.flatMap(([, , further]) => powersOf(further)),
        LANE_LEAKAGE.louderShare,
      );
      const judged = read.map(([sought, adjacent, , ...alike]) => {
        const tone = sought![0]!;
        // Other lanes may sound at some of those frequencies, but seldom at all of them.
        const own = sum(alike.map((some) => Math.min(...powersOf(some))));
        const leaking =
          LANE_LEAKAGE.adjacent * sum(powersOf(adjacent)) + LANE_LEAKAGE.elsewhere * elsewhere;
        const disturbance = tone.disturbance + leakageShare(plan) * leaking + PRODUCT_SPREAD * own;
        return { ...tone, disturbance };
      });
      return inRows(judged, plan.tones);
    },
  };
}

function leakageShare(plan: SignalPlan): number {
  return powerOf((-LEAKAGE_DB * spacingHz(plan) * plan.toneMs) / 1000);
}

/** The best place of each part votes, unless the node's own sound explains it. */
function anySender(plan: SignalPlan, slot: number, ownHz: readonly number[]): Search {
  const frequenciesHz = Array.from({ length: plan.tones * plan.places }, (_, place) =>
    placeHz(plan, slot, 0, place),
  );
  const own = ownHz.map((hz) => Math.round((hz - frequenciesHz[0]!) / spacingHz(plan)));
  // Where a speaker or a microphone that distorts puts the node's own tones too.
  const products = new Set(own.flatMap((a) => own.flatMap((b) => own.map((c) => a + b - c))));
  for (const place of own) products.delete(place);
  const leakage = leakageShare(plan);
  return {
    frequenciesHz,
    candidates(tones) {
      const powerAt = (place: number) => tones[place]?.power ?? 0;
      const foreignAt = (place: number) => (own.includes(place) ? 0 : powerAt(place));
      // A tone's skirt falls by 18 dB for each doubling of the distance.
      const leakedInto = (place: number) =>
        [1, 2, 3, 4].reduce(
          (sum, by) => sum + (powerAt(place - by) + powerAt(place + by)) / by ** 6,
          0,
        );
      const distortion =
        PRODUCT_SPREAD * median([...products].filter((place) => tones[place]).map(powerAt));
      const others = tones.map((tone, place) => ({
        hz: tone.hz,
        power: own.includes(place) ? 0 : tone.power,
        disturbance:
          Math.max(tone.disturbance, products.has(place) ? distortion : 0) +
          leakage * leakedInto(place) +
          OFF_CENTRE * (foreignAt(place - 1) + foreignAt(place + 1)),
      }));
      const best = (a: Tone, b: Tone) =>
        b.power * a.disturbance > a.power * b.disturbance ? b : a;
      return [inRows(others, plan.places).map((part) => part.reduce(best))];
    },
    extra: () => ({ db: BEST_PLACE_DB }),
  };
}

function inRows<Item>(items: Item[], length: number): Item[][] {
  return Array.from({ length: items.length / length }, (_, row) =>
    items.slice(row * length, (row + 1) * length),
  );
}

function windowTaper(plan: SignalPlan): number {
  return plan.kind === 'open' ? 0.5 : 1;
}

/** The share of a tone's power that the meter reads, as the tone does not fill the window. */
function windowGain(plan: SignalPlan): number {
  const POINTS = 32;
  const share = plan.toneMs / plan.soundMs;
  const taper = windowTaper(plan);
  let overlap = 0;
  for (let point = 0.5; point < POINTS; point++) {
    const inTone = point / POINTS;
    overlap += tukey(inTone, plan.taper) * tukey(0.5 + (inTone - 0.5) * share, taper);
  }
  return ((overlap * share) / POINTS / (1 - taper / 2)) ** 2;
}
