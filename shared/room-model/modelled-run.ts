import type { Calibration } from '../calibration/fitting/calibrate.ts';
import { acousticSettings, type RunSound } from '../calibration/tuning/settings.ts';
import { chooseSlot, planFor } from '../calibration/tuning/slot-length.ts';
import { later } from '../clock/time.ts';
import { AcousticMedium, type Exchange } from '../node/acoustic-medium.ts';
import type { Player } from '../simulation/offline-run.ts';
import type { ModelledRoom } from './room.ts';

type RunOptions = Partial<Pick<RunSound, 'reach' | 'overlay' | 'senderDetection' | 'seed'>> & {
  /** The room's device for each of the calibration's, if they are in another order. */
  devices?: readonly number[];
};

/** Plays slots in a modelled room. Each device keeps its own pace, as a phone does. */
export class ModelledRun {
  readonly slotMs: number;
  readonly soundMs: number;
  readonly media: AcousticMedium[];
  readonly #room: ModelledRoom;

  constructor(room: ModelledRoom, calibration: Calibration, options: RunOptions = {}) {
    const sound = { ...room.sound, reach: 1, seed: 0, ...options };
    this.#room = room;
    this.slotMs = chooseSlot(calibration, sound).slotMs;
    this.soundMs = planFor(sound).soundMs;
    this.media = acousticSettings(calibration, sound).map((settings, node) => {
      const device = room.devices[options.devices?.[node] ?? node]!;
      return new AcousticMedium(device, device.toAudio, settings);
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
