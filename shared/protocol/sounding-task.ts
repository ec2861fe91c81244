import type { AudioTimeS, ServerTimeMs } from '../clock/time.ts';
import type { AudioDevice } from '../sound/beep/device.ts';
import type { Timing } from '../sound/beep/settings.ts';
import type { Sounding } from './study-record.ts';

/** Whatever plays a sounding: a phone, or a device of the room model. */
export interface SoundingNode {
  device: AudioDevice;
  toAudio(time: ServerTimeMs): AudioTimeS;
  clockBoundMs?(): number;
  /** Once this is true the node hands no more sound to its device. */
  calledOff?(): boolean;
}

/** One node's share of a sounding. Plain JSON. */
export interface SoundingTask extends Omit<Sounding, 'point' | 'senders'> {
  /** When the first slot's beeps are in the air. */
  startMs: ServerTimeMs;
  /** By slot. */
  beeps: boolean[];
  timing: Timing;
  seed: string;
}

export function soundingTask(
  { profile, volume, slotMs, measure, senders }: Sounding,
  node: number,
  { outputMs, inputMs, flightMs }: Timing,
  startMs: ServerTimeMs,
  seed: string,
): SoundingTask {
  return {
    profile,
    volume,
    slotMs,
    measure,
    startMs,
    beeps: senders.map((some) => some.includes(node)),
    timing: { outputMs, inputMs, flightMs },
    seed: `${seed}/${node}`,
  };
}
