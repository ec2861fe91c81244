import type { Position } from '../../shared/beeping/graph/scaling.ts';
import type { LinkTrouble } from '../../shared/protocol/link-trouble.ts';
import { calibrate, calibrateNewcomers } from '../../shared/room/survey/calculations.ts';
import type { DeviceCalibration } from '../../shared/room/survey/fit/device-calibration.ts';
import type { RawCall } from '../../shared/room/survey/fit/hearings.ts';
import { fitBeep } from '../../shared/room/survey/links/faint.ts';
import { UNMEASURED } from '../../shared/room/survey/measurements.ts';
import { mostStretchDb, type Profile } from '../../shared/sound/beep/profile.ts';

interface NumberedCall extends RawCall {
  /** The number of each device that took part. */
  devices: readonly number[];
  newcomers?: readonly number[];
}

export interface Surveyed {
  calibration: DeviceCalibration;
  position: Position | null;
  trouble?: LinkTrouble;
}

/** Fits a roll call again, and then each short call to what has been found so far. Devices go by their numbers. */
export function replaySurvey(calls: readonly NumberedCall[], profile: Profile) {
  const found = new Map<number, Omit<Surveyed, 'trouble'>>();
  const levelsDb = new Map<string, number | null>();
  const knownOf = (devices: readonly number[]) => ({
    devices: devices.map((device) => found.get(device)?.calibration ?? UNMEASURED),
    positions: devices.map((device) => found.get(device)?.position ?? null),
  });

  for (const { devices, newcomers, ...raw } of calls) {
    const short = newcomers && calibrateNewcomers(raw, newcomers, knownOf(devices));
    const fit = short ?? calibrate(raw);
    // A call in which nothing passed says nothing of a device that is known.
    const isFound = (at: number) => short!.exchanged.includes(at) || !found.has(devices[at]!);
    for (const at of short?.moved ?? []) found.get(devices[at]!)!.position = fit.positions[at]!;
    for (const at of newcomers?.filter(isFound) ?? devices.keys()) {
      const calibration = fit.devices[at]!;
      if (calibration.fault) continue;
      found.set(devices[at]!, { calibration, position: fit.positions[at] ?? null });
      for (const [otherAt, other] of devices.entries()) {
        levelsDb.set(`${devices[at]}>${other}`, fit.levelsDb[at]![otherAt] ?? null);
        levelsDb.set(`${other}>${devices[at]}`, fit.levelsDb[otherAt]![at] ?? null);
      }
    }
  }

  const measured = [...found.keys()];
  const levels = measured.map((from) =>
    measured.map((to) => levelsDb.get(`${from}>${to}`) ?? null),
  );
  const whole = { ...knownOf(measured), levelsDb: levels };
  const { stretchDb, troubles } = fitBeep(whole, mostStretchDb(profile));
  const devices = new Map<number, Surveyed>(
    measured.map((device, at) => [device, { ...found.get(device)!, trouble: troubles[at] }]),
  );
  return { devices, stretchDb };
}
