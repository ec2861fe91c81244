import { type Beep, synthesizeBeep } from './beep.ts';
import type { SignalPlan } from './signal-plan.ts';

/**
 * Gain control turns a microphone down about 20 ms into a loud sound, and up again only over seconds.
 * In the midst of a beep, that step would spread the node's own tones over its neighbours'. A short
 * pip brings the step forward, to before the listening window.
 */
export const PIP = { leadMs: 35, lengthMs: 20, aboveBandHz: 400 };

/** As loud as the beep's highest peak. It lies above the band, so that its harmonics do too. */
export function synthesizePip(plan: SignalPlan, beep: Omit<Beep, 'tonesHz'>): Float32Array {
  return synthesizeBeep(
    { ...plan, tones: 1, toneMs: PIP.lengthMs, taper: 0.5 },
    { ...beep, tonesHz: [plan.profile.highHz + PIP.aboveBandHz] },
  );
}
