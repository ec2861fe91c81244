import type { Player } from '../../server/simulator/offline-run.ts';
import { later } from '../../shared/clock/time.ts';
import { AcousticMedium, type Exchange } from '../../shared/phone/slots/acoustic-medium.ts';
import { DeviceTiming } from '../../shared/phone/slots/device-timing.ts';
import type { Calibration } from '../../shared/room/survey/fit/calibrate.ts';
import type { RunSound } from '../../shared/room/survey/links/settings.ts';
import { slotMsFor } from '../../shared/room/survey/links/slot-length.ts';
import { planFor, settingsFor } from './run-sound.ts';
import type { SoundRig } from './sound-rig.ts';

type RunOptions = Partial<Pick<RunSound, 'reach' | 'overlay' | 'senderDetection' | 'seed'>>;

/** Plays slots on a rig, with players that a test scripts. Each device keeps its own pace, as a phone does. */
export class ScriptedRun {
  readonly slotMs: number;
  readonly soundMs: number;
  readonly media: AcousticMedium[];
  readonly #room: SoundRig;

  constructor(room: SoundRig, calibration: Calibration, options: RunOptions = {}) {
    const sound = { ...room.sound, reach: 1, seed: 0, ...options };
    this.#room = room;
    const turnAroundsMs = calibration.devices.map((one) => (one.fault ? 0 : one.turnAroundMs));
    this.slotMs = slotMsFor(planFor(sound), Math.max(...turnAroundsMs));
    this.soundMs = planFor(sound).soundMs;
    this.media = settingsFor(calibration, sound).map((settings, node) => {
      const device = room.devices[node]!;
      return new AcousticMedium(device, new DeviceTiming(device.toAudio, settings), settings);
    });
  }

  /**
   * Plays until `afterSlot` returns false. It is told of each slot once every node has finished it,
   * by when the quickest may have begun the next.
   */
  async play(
    players: readonly Player[],
    afterSlot: (slot: number, exchanges: Exchange[]) => boolean,
  ): Promise<void> {
    const startMs = this.#room.soonMs;
    const open = new Map<number, { exchanges: Exchange[]; awaited: number }>();
    let playing = true;
    const nodes = this.media.map(async (medium, node) => {
      for (let slot = 0; playing; slot++) {
        const beeps = players[node]!.beeps(slot);
        const exchange = await medium.exchange(slot, later(startMs, slot * this.slotMs), beeps);
        if (!playing) return;
        players[node]!.finish(exchange);
        const pending = open.get(slot) ?? { exchanges: [], awaited: this.media.length };
        open.set(slot, pending);
        pending.exchanges[node] = exchange;
        if (--pending.awaited > 0) continue;
        open.delete(slot);
        playing = afterSlot(slot, pending.exchanges);
      }
    });
    await this.#room.time.run(Promise.all(nodes));
  }
}
