import { type AudioDevice, approach } from '../acoustics/device.ts';
import { later } from '../clock/time.ts';
import { MEASURES } from './measures.ts';
import type { SoundingNode, SoundingPart } from './part.ts';
import type { Reading } from './reading.ts';

/**
 * Plays one node's part. No slot waits for the one before, since the script already says who
 * beeps: so slots need no turn-around, and can be as short as their sound.
 */
export async function answerSounding(node: SoundingNode, part: SoundingPart): Promise<Reading[]> {
  const { device, toAudio, calledOff = () => false } = node;
  const guarded: AudioDevice = {
    sampleRate: device.sampleRate,
    get stalledAtS() {
      return device.stalledAtS;
    },
    nowS: () => device.nowS(),
    until: (atS) => device.until(atS),
    play: (samples, atS) => !calledOff() && device.play(samples, atS),
    record: (fromS, durationS) => device.record(fromS, durationS),
    measure: (request) => device.measure(request),
  };
  const playSlot = MEASURES[part.measure]({ ...node, device: guarded }, part);
  const readings: Promise<Reading>[] = [];
  for (const [slot, beeps] of part.beeps.entries()) {
    const startMs = later(part.startMs, slot * part.slotMs);
    await approach(device, () => toAudio(later(startMs, -part.timing.outputMs)));
    if (calledOff()) break;
    readings.push(playSlot(slot, startMs, beeps));
  }
  return Promise.all(readings);
}
