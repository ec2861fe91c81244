import { median, quantile, sum } from '../../statistics.ts';
import { powerOf } from './decibels.ts';
import { ownSplatter } from './own-splatter.ts';
import {
  hoppingCombHz,
  lanesHz,
  placeHz,
  type SignalPlan,
  spacingHz,
  symbolOf,
} from './signal-plan.ts';

/**
 * Two moving hands shift a tone by a few hertz, which in a large hall is most of a place. The place that
 * it left then shows little of it. So a silent lane is expected to hold some of what the louder places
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

/** A frequency's power, and what else may explain it. */
export interface Tone {
  hz: number;
  symbol: number;
  power: number;
  disturbance: number;
}

/** Which frequencies a kind of plan reads, and which sets of them may be a beep. */
export interface Search {
  frequenciesHz: number[];
  /** The symbol in which each is read. Left out, the first. */
  symbols?: number[];
  candidates(tones: Tone[]): Tone[][];
  /** What a candidate must have beyond the margin: a share of it, and decibels. */
  extra?(candidate: number): { margins?: number; db?: number };
}

export function searchFor(
  plan: SignalPlan,
  slot: number,
  lanes: readonly number[],
  ownHz: readonly number[],
): Search {
  if (plan.kind === 'open') return openAir(plan, slot);
  return plan.kind === 'lanes' ? onLanes(plan, slot, lanes, ownHz) : anySender(plan, slot, ownHz);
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
    symbols: inRows(groups, plan.tones).flatMap((ofLane, at) =>
      ofLane.flat(2).map(() => symbolOf(plan, lanes[at]!)),
    ),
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
        ...tone,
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
