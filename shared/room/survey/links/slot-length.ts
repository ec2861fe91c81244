import type { SignalPlan } from '../../../sound/beep/signal-plan.ts';

/** Room for latency to grow in during a run, before a beep comes too late to be played. */
export const HEADROOM_MS = 45;

/** Unless the host sets a limit, one device in so many may be left out, if the slot gains so much. */
const STRAGGLERS = { oneIn: 20, slowerBy: 1.2 };

/** The shortest slot in which a device can answer what it heard. */
export function slotMsFor({ soundMs, quietMs }: SignalPlan, turnAroundMs: number): number {
  return Math.floor(soundMs + Math.max(quietMs, turnAroundMs + HEADROOM_MS));
}

/** For each device, whether it needs a longer slot than the host accepts, and so must watch. */
export function tooSlow(
  turnAroundsMs: readonly number[],
  plan: SignalPlan,
  maxSlotMs: number | null = null,
): boolean[] {
  const needsMs = turnAroundsMs.map((turnAroundMs) => slotMsFor(plan, turnAroundMs));
  const slowestKeptMs = [...needsMs].sort((a, b) => b - a)[
    Math.round(needsMs.length / STRAGGLERS.oneIn)
  ]!;
  return needsMs.map((needMs) => needMs > (maxSlotMs ?? STRAGGLERS.slowerBy * slowestKeptMs));
}
