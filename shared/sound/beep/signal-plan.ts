import { InputError } from '../../input-error.ts';
import { randomStream, shuffled } from '../../random.ts';
import { powerOf } from './decibels.ts';
import { MODES, type Mode } from './modes.ts';
import type { Profile } from './profile.ts';

export const MAX_LANES = 256;

/** Fewer would make a tone hardly shorter, and put a node's own next to its neighbours' too often. */
const LEAST_LANES = 16;

/**
 * A moving hand shifts a tone by up to 3 Hz, and it must not reach the next place. Lanes that do not
 * fit the band at this spacing sound in a further symbol.
 */
const LEAST_LANE_SPACING_HZ = 6.25;

/** A lane's tone lasts this long, plus this many periods of the distance to the next lane. */
const LANE_TONE = { ms: 95, periods: 1.4 };

export type SignalMode = { kind: 'open' } | { kind: 'lanes'; nodes: number; seed: string | number };

/**
 * What a slot sounds like. The band is cut into a part for each tone of a beep, and each part into
 * places. In open air all nodes share a place, and on lanes each has its own.
 */
export interface SignalPlan {
  profile: Profile;
  kind: SignalMode['kind'];
  tones: number;
  places: number;
  /** A slot's sound is so many symbols, one after another. A lane has its places in one of them. */
  symbols: number;
  /** Shuffles the lanes. */
  seed?: string | number;
  toneMs: number;
  /** The share of a tone spent fading in and out. */
  taper: number;
  /** How long a node listens: for each symbol, the tone plus the spread of arrivals. */
  soundMs: number;
  /** The least time from one slot's sound to the next one's. */
  quietMs: number;
}

/** A hall with more nodes than lanes uses them all. */
export function modeFor(onLanes: boolean, nodes: number, seed: string | number = 0): SignalMode {
  return onLanes ? { kind: 'lanes', nodes: Math.min(nodes, MAX_LANES), seed } : { kind: 'open' };
}

/** A beep that is stretched by 3 dB is twice as long, and can be heard when it is half as strong. */
export function signalPlan(
  profile: Profile,
  mode: SignalMode = { kind: 'open' },
  stretchDb = 0,
): SignalPlan {
  const { kind } = mode;
  const { toneTaper: taper, spreadMs, quietMs } = MODES[kind];
  const grid =
    mode.kind === 'lanes'
      ? laneGrid(profile, mode)
      : { tones: profile.tones, places: profile.hops, symbols: 1, toneMs: profile.toneMs };
  const toneMs = Math.max(grid.toneMs, stretchDb > 0 ? stretchedMs(profile, kind, stretchDb) : 0);
  const soundMs = grid.symbols * (toneMs + spreadMs);
  return { profile, kind, ...grid, toneMs, taper, soundMs, quietMs };
}

/** A tone of this mode with the energy of the profile's own, stretched. A fade has 3/8 of a tone's power. */
function stretchedMs({ toneMs }: Profile, kind: SignalMode['kind'], stretchDb: number): number {
  const powerIn = ({ toneTaper }: Mode) => 1 - (5 / 8) * toneTaper;
  const wantedMs = (toneMs * powerOf(stretchDb) * powerIn(MODES.open)) / powerIn(MODES[kind]);
  return Math.min(MODES[kind].longestToneMs, Math.round(wantedMs));
}

function laneGrid(profile: Profile, { nodes, seed }: { nodes: number; seed: string | number }) {
  if (nodes > MAX_LANES) {
    throw new InputError(
      `By sound, a graph holds at most ${MAX_LANES} nodes, not ${nodes}. Use the open air or the simulated medium.`,
    );
  }
  // In the narrowest bands, five tones would last longer than a node can remember its input.
  const tones = Math.min(profile.tones, profile.highHz - profile.lowHz < 2000 ? 3 : 5);
  const lanes = Math.max(LEAST_LANES, nodes);
  const symbols = Math.ceil(LEAST_LANE_SPACING_HZ / spacingHz({ profile, tones, places: lanes }));
  const places = Math.ceil(lanes / symbols);
  const periodMs = 1000 / spacingHz({ profile, tones, places });
  const toneMs = Math.floor(LANE_TONE.ms + LANE_TONE.periods * periodMs);
  return { tones, places, symbols, seed, toneMs };
}

export function spacingHz(grid: Pick<SignalPlan, 'profile' | 'tones' | 'places'>): number {
  const { profile, tones, places } = grid;
  return (profile.highHz - profile.lowHz) / (tones * places);
}

export function laneCountOf({ places, symbols }: SignalPlan): number {
  return places * symbols;
}

/** How long one symbol is listened to, which is also how long after it the next one starts. */
export function symbolMs({ soundMs, symbols }: SignalPlan): number {
  return soundMs / symbols;
}

/** The symbol of each slot in which a lane sounds. */
export function symbolOf({ symbols }: SignalPlan, lane: number): number {
  return lane % symbols;
}

/**
 * `count` numbers the symbols of a run, so it is the slot where each has one. In odd symbols a long
 * tone lies half a place higher, between the echoes of the symbol before.
 */
export function placeHz(plan: SignalPlan, count: number, part: number, place: number): number {
  const shift = plan.kind === 'open' ? 0.5 : 0.25 + (count % 2) / 2;
  return plan.profile.lowHz + (part * plan.places + place + shift) * spacingHz(plan);
}

/** The beep of the open air. It visits every place, by a step that lands well away where it can. */
export function hoppingCombHz(plan: SignalPlan, slot: number): number[] {
  const { tones, places } = plan;
  const stride = [5, 3, 2].find((step) => step < places / 2 && places % step !== 0) ?? 1;
  const place = (slot * stride) % places;
  return Array.from({ length: tones }, (_, part) => placeHz(plan, slot, part, place));
}

/**
 * The tones of each of these lanes. Each part is shuffled in every symbol, so a loud tone next door
 * or an echo spoils one vote, and not the same lane's for long.
 */
export function lanesHz(plan: SignalPlan, slot: number, lanes: readonly number[]): number[][] {
  const places = [...Array(plan.places).keys()];
  const symbols = Array.from({ length: plan.symbols }, (_, symbol) => {
    const count = slot * plan.symbols + symbol;
    const random = randomStream(plan.seed!, `lanes/${count}`);
    return { count, orders: Array.from({ length: plan.tones }, () => shuffled(places, random)) };
  });
  return lanes.map((lane) => {
    const { count, orders } = symbols[symbolOf(plan, lane)]!;
    const rank = Math.floor(lane / plan.symbols);
    return orders.map((order, part) => placeHz(plan, count, part, order[rank]!));
  });
}

/** The tones that a node plays in a slot. `lane` matters on lanes only. */
export function beepHz(plan: SignalPlan, slot: number, lane: number): number[] {
  return plan.kind === 'open' ? hoppingCombHz(plan, slot) : lanesHz(plan, slot, [lane])[0]!;
}

export function requireSlotFits({ profile, soundMs }: SignalPlan, slotMs: number): void {
  if (slotMs >= soundMs) return;
  throw new InputError(
    `A slot of ${slotMs} ms is too short for the profile "${profile.name}". Give at least ${soundMs} ms.`,
  );
}
