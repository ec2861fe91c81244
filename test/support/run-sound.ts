import { acousticSettings } from '../../shared/room/survey/links/settings.ts';
import { modeFor, signalPlan } from '../../shared/sound/beep/signal-plan.ts';

/** With a lane for each node of the overlay, and none to spare. */
export function planFor({ profile, overlay, seed }) {
  return signalPlan(profile, modeFor(overlay !== undefined, overlay?.names.length ?? 0, seed));
}

export function settingsFor(calibration, sound) {
  return acousticSettings(calibration, sound, planFor(sound));
}
