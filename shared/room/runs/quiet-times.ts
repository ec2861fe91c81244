import { later, type ServerTimeMs } from '../../clock/time.ts';
import { endOfSlot, slotsStartedBy, startOf, type Timetable } from '../../clock/timetable.ts';
import type { SignalPlan } from '../../sound/beep/signal-plan.ts';

/**
 * A call waits for the echo of the beeps, and begins early enough for its own to fade before the next.
 * Each takes so long, or in a short slot this share of the quiet.
 */
const AFTER_BEEPS = { ms: 100, share: 0.25 };
const BEFORE_BEEPS = { ms: 150, share: 0.35 };

/** The first moment from this one on at which a slot's beeps have just ended. */
export function nextEndOfBeepsMs(timetable: Timetable, plan: SignalPlan, fromMs: ServerTimeMs) {
  const slot = slotsStartedBy(timetable, later(fromMs, -plan.soundMs));
  const startMs = startOf(timetable, slot);
  return startMs === undefined ? fromMs : later(startMs, plan.soundMs);
}

/** The first moment from this one on at which a call would meet no beep. */
export function nextQuietMs(timetable: Timetable, plan: SignalPlan, fromMs: ServerTimeMs) {
  const { soundMs } = plan;
  for (let slot = Math.max(0, slotsStartedBy(timetable, fromMs) - 1); ; slot++) {
    const [startMs, endMs] = [startOf(timetable, slot), endOfSlot(timetable, slot)];
    if (startMs === undefined || endMs === undefined) return fromMs;
    const quietMs = endMs - startMs - soundMs;
    const waitMs = ({ ms, share }: typeof AFTER_BEEPS) => Math.min(ms, share * quietMs);
    const firstMs = later(startMs, soundMs + waitMs(AFTER_BEEPS));
    if (fromMs <= firstMs) return firstMs;
    // A short beep bears less echo than a long one, so in open air a slot has one call.
    if (plan.kind !== 'open' && fromMs <= later(endMs, -waitMs(BEFORE_BEEPS))) return fromMs;
  }
}
