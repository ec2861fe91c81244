import type { SignalPlan } from '../../../sound/beep/signal-plan.ts';
import type { Calibration } from '../fit/calibrate.ts';

/** Room for latency to grow in during a run, before a beep comes too late to be played. */
export const HEADROOM_MS = 45;

/** Unless the host sets a limit, one device in so many may be left out, if the slot gains so much. */
const STRAGGLERS = { oneIn: 20, slowerBy: 1.2 };

/** The shortest slot in which a device can answer what it heard. */
export function slotMsFor({ soundMs, quietMs }: SignalPlan, turnAroundMs: number): number {
  return Math.floor(soundMs + Math.max(quietMs, turnAroundMs + HEADROOM_MS));
}

/** The slot that suits every device, and the device that sets it. */
export function chooseSlot(
  { devices }: Calibration,
  plan: SignalPlan,
): { slotMs: number; slowest: number } {
  const turnAroundsMs = devices.map((device) => (device.fault ? 0 : device.turnAroundMs));
  const longestMs = Math.max(0, ...turnAroundsMs);
  return {
    slotMs: slotMsFor(plan, longestMs),
    slowest: turnAroundsMs.indexOf(longestMs),
  };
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
