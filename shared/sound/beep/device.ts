import { type AudioTimeS, later } from '../../clock/time.ts';
import type { BandEnergies, MeterRequest } from './band-meter.ts';

/**
 * The buffer that a page asks for. One that runs dry moves the latency, and a steady latency is
 * worth more than a short one.
 */
export const BUFFER_S = 0.04;

/** Web Audio renders so many frames at a time. Safari buffers no more, whatever a page asks for. */
export const QUANTUM = 128;

/** A stream's first moments, in which browsers are still filling their buffers. */
export const SETTLING_S = 0.5;

/**
 * A speaker and a microphone on one clock: a browser's, or the room model's.
 * An answer of `undefined` means that the device could not listen, which is not silence.
 */
export interface AudioDevice {
  readonly sampleRate: number;
  /** When the input last stalled. */
  readonly stalledAtS?: AudioTimeS;
  /** An underrun makes its output later for good, and its clock shows nothing of that. */
  readonly outputSlips?: boolean;
  nowS(): AudioTimeS;
  until(atS: AudioTimeS): Promise<void>;
  /** False, and silent, if it is too late to start on time. */
  play(samples: Float32Array, atS: AudioTimeS): boolean;
  /** Raw input, which stays on the device. It may start up to two seconds ago. */
  record(fromS: AudioTimeS, durationS: number): Promise<Float32Array | undefined>;
  measure(request: MeterRequest): Promise<BandEnergies | undefined>;
}

/** A sound is handed to its device at most this long before it is due, and at least half as long. */
const HAND_OVER_S = 0.6;

/** Waits until shortly before `dueS`, which is read afresh on the way: a busy audio clock slips. */
export async function approach(device: AudioDevice, dueS: () => AudioTimeS): Promise<void> {
  while (dueS() - device.nowS() > HAND_OVER_S) {
    await device.until(later(device.nowS(), HAND_OVER_S / 2));
  }
}
