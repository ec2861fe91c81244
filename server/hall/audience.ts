import { type Random, shuffled } from '../../shared/random.ts';
import type { Floor } from './sound/seats.ts';

export const AUDIENCES = ['still', 'restless'] as const;
export type AudienceKind = (typeof AUDIENCES)[number];

/** What the owner of a modelled phone does with it, or what befalls it. */
export type Deed =
  | { does: 'join' | 'leave' | 'reload' | 'pocket' }
  | { does: 'lock' | 'stall'; forS: number }
  | { does: 'move'; xM: number; yM: number };

/** `atS` counts from Start. */
export type AudienceEvent = Deed & { atS: number; device: number };

/** One owner in so many does something, within so long of Start. No audience was counted. */
const RESTLESS = { oneIn: 4, withinS: 40 };

/** How often each deed is drawn, against the others. */
const WEIGHTS: Record<Deed['does'], number> = {
  join: 6,
  lock: 4,
  stall: 4,
  leave: 2,
  reload: 2,
  move: 1,
  pocket: 1,
};

export const DEEDS = Object.keys(WEIGHTS) as Deed['does'][];

export function drawDeed(among: readonly Deed['does'][], floor: Floor, random: Random): Deed {
  const lots = among.flatMap((does) => Array<Deed['does']>(WEIGHTS[does]).fill(does));
  const does = lots[Math.floor(random() * lots.length)]!;
  if (does === 'lock') return { does, forS: 3 + 12 * random() };
  if (does === 'stall') return { does, forS: 1 + 9 * random() };
  if (does === 'move') return { does, xM: floor.widthM * random(), yM: floor.depthM * random() };
  return { does };
}

/** An event for some of these devices. At least one device is left alone. */
export function restlessEvents(
  devices: readonly number[],
  among: readonly Deed['does'][],
  floor: Floor,
  random: Random,
): AudienceEvent[] {
  const count = Math.min(Math.ceil(devices.length / RESTLESS.oneIn), devices.length - 1);
  return shuffled(devices, random)
    .slice(0, count)
    .map((device) => ({
      atS: RESTLESS.withinS * random(),
      device,
      ...drawDeed(among, floor, random),
    }));
}

/** The devices whose first event is to join. They are absent until then. */
export function latecomersIn(events: readonly AudienceEvent[]): Set<number> {
  const firsts = new Map<number, AudienceEvent>();
  for (const event of events) {
    const first = firsts.get(event.device);
    if (!first || event.atS < first.atS) firsts.set(event.device, event);
  }
  const joins = [...firsts.values()].filter(({ does }) => does === 'join');
  return new Set(joins.map(({ device }) => device));
}
