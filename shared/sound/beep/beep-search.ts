import { median, quantile, sum } from '../../statistics.ts';
import { powerOf } from './decibels.ts';
import { ownSplatter } from './own-splatter.ts';
import { hoppingCombHz, lanesHz, type SignalPlan, spacingHz, symbolOf } from './signal-plan.ts';

/**
 * Two moving hands shift a tone by a few hertz, which in a large hall is most of a place. The place that
 * it left then shows little of it. So a silent lane is expected to hold some of what the louder places
 * elsewhere hold, beside what those next to it do. Both are in multiples of the leakage.
 */
const LANE_LEAKAGE = { adjacent: 0.6, elsewhere: 5, louderShare: 0.75 };
/** A tone and its echo are this much weaker in the next place, for each period that it lies away. */
const LEAKAGE_DB = 6.5;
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
  /** What a candidate must have beyond the margin, as a share of it. */
  extraMargins?(candidate: number): number;
}

export function searchFor(
  plan: SignalPlan,
  slot: number,
  lanes: readonly number[],
  ownHz: readonly number[],
): Search {
  return plan.kind === 'open' ? openAir(plan, slot) : onLanes(plan, slot, lanes, ownHz);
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
    extraMargins: (candidate) => (candidate === 0 ? 0 : PITCH_SHIFT.margins),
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

function inRows<Item>(items: Item[], length: number): Item[][] {
  return Array.from({ length: items.length / length }, (_, row) =>
    items.slice(row * length, (row + 1) * length),
  );
}
