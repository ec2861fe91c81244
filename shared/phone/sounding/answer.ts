import { later } from '../../clock/time.ts';
import type { Reading } from '../../protocol/reading.ts';
import type { SoundingNode, SoundingTask } from '../../protocol/sounding-task.ts';
import { type AudioDevice, approach } from '../../sound/beep/device.ts';
import { MEASURES } from './measures.ts';

/**
 * Plays one node's task. No slot waits for the one before, since the script already says who
 * beeps: so slots need no turn-around, and can be as short as their sound.
 */
export async function answerSounding(node: SoundingNode, task: SoundingTask): Promise<Reading[]> {
  const { device, toAudio, calledOff = () => false } = node;
  const guarded: AudioDevice = {
    sampleRate: device.sampleRate,
    outputSlips: device.outputSlips,
    get stalledAtS() {
      return device.stalledAtS;
    },
    nowS: () => device.nowS(),
    until: (atS) => device.until(atS),
    play: (samples, atS) => !calledOff() && device.play(samples, atS),
    record: (fromS, durationS) => device.record(fromS, durationS),
    measure: (request) => device.measure(request),
  };
  const playSlot = MEASURES[task.measure]({ ...node, device: guarded }, task);
  const readings: Promise<Reading>[] = [];
  for (const [slot, beeps] of task.beeps.entries()) {
    const startMs = later(task.startMs, slot * task.slotMs);
    await approach(device, () => toAudio(later(startMs, -task.timing.outputMs)));
    if (calledOff()) break;
    readings.push(playSlot(slot, startMs, beeps));
  }
  return Promise.all(readings);
}
