import { type Graph, neighboursOf } from '../../../beeping/graph/graph.ts';
import { distanceBetween } from '../../../beeping/graph/scaling.ts';
import { tenths } from '../../../numbers.ts';
import { beepLevelDb } from '../../../sound/beep/beep.ts';
import { amplitudeOf } from '../../../sound/beep/decibels.ts';
import type { Sound } from '../../../sound/beep/profile.ts';
import type { AcousticSettings } from '../../../sound/beep/settings.ts';
import type { SignalPlan } from '../../../sound/beep/signal-plan.ts';
import type { Calibration } from '../fit/calibrate.ts';
import type { DeviceCalibration } from '../fit/device-calibration.ts';
import { flightsOver } from '../fit/ranges.ts';
import { isShared } from '../fit/shared-devices.ts';
import { heardNobody, thresholdsAt } from './reach.ts';

export interface RunSound extends Sound {
  /** Set on lanes. Its node i is device i of the calibration. */
  overlay?: Graph;
  /** Only lanes give that. */
  senderDetection?: boolean;
  seed?: string | number;
  /** From 0 (sparse) to 1 (everything audible). An overlay ignores it. */
  reach: number;
  /** For each device, whether the algorithm knows that it hears nothing while it beeps. */
  halfDuplex?: readonly boolean[];
}

/** Device i has lane i. A `plan` may have more lanes than there are devices. */
export function acousticSettings(
  calibration: Calibration,
  sound: RunSound,
  plan: SignalPlan,
): AcousticSettings[] {
  const { volume, overlay, senderDetection = false } = sound;
  // At full reach no level is asked of a beep, since gain control can move any by 30 dB.
  // But where no chirp was heard there are no links, and a beep that is all but lost must not make one.
  const asksLevel = sound.reach < 1 || heardNobody(calibration);
  const thresholdsDb = asksLevel ? thresholdsAt(calibration, sound.reach) : undefined;
  const listensWhileBeeping = (node: number) => senderDetection && !sound.halfDuplex?.[node];
  const volumes = calibration.devices.map((device, node) =>
    volumeOf(device, volume, {
      // A node that shares a device is faint already, and another may listen while it beeps.
      gainDb: isShared(calibration, node) ? 0 : gainDbOf(device, sound),
      listensWhileBeeping: isShared(calibration, node) || listensWhileBeeping(node),
    }),
  );
  return calibration.devices.map((device, node) => {
    const { outputMs, inputMs } = device;
    const lanes = overlay && [...neighboursOf(overlay, node)];
    const listening = lanes
      ? { lanes }
      : { thresholdDb: thresholdsDb && tenths(beepLevelDb(plan, volume) + thresholdsDb[node]!) };
    const seed = `${sound.seed}/${node}`;
    return {
      plan,
      volume: volumes[node]!,
      lane: overlay && node,
      outputMs,
      inputMs,
      flightMs: (lanes && flightsFrom(lanes, node, calibration)) ?? device.flightMs,
      listening,
      listensWhileBeeping: listensWhileBeeping(node),
      seed,
    };
  });
}

/** On lanes a node hears its neighbours alone, so it can tell much sooner that its input lags. */
function flightsFrom(neighbours: number[], node: number, { positions }: Calibration) {
  const seat = positions[node];
  const seats = neighbours
    .map((neighbour) => positions[neighbour])
    .filter((other) => other != null);
  if (!seat || seats.length === 0) return undefined;
  return flightsOver(seats.map((other) => ({ distanceM: distanceBetween(seat, other) })));
}

/** In open air a loud beep does no harm. Short of full reach, the thresholds count on the room's volume. */
function gainDbOf({ laneGainDb = 0 }: DeviceCalibration, { overlay, reach }: RunSound): number {
  if (overlay) return laneGainDb;
  return reach < 1 ? 0 : Math.max(0, laneGainDb);
}

/** Only a device that must hear while it beeps need spare its own microphone. */
function volumeOf(
  { maxVolume = 1 }: DeviceCalibration,
  volume: number,
  { gainDb, listensWhileBeeping }: { gainDb: number; listensWhileBeeping: boolean },
): number {
  const evened =
    gainDb === 0 ? volume : Math.min(1, Number((volume * amplitudeOf(gainDb)).toPrecision(2)));
  return listensWhileBeeping ? Math.min(evened, maxVolume) : evened;
}
