import type { LinkTrouble } from '../../protocol/link-trouble.ts';
import type { Device, RoomNode } from '../devices/device.ts';
import type { Calibration } from './fit/calibrate.ts';
import { linkTroubles } from './links/link-margins.ts';

/** Keeps which devices have no link that would work, and sees that their owners are told. */
export class LinkAdvice {
  readonly #troubles = new WeakMap<Device, LinkTrouble | undefined>();

  of(device: Device): LinkTrouble | undefined {
    return this.#troubles.get(device);
  }

  /** The calibration has an entry for each node, in order. */
  review(nodes: readonly RoomNode[], calibration: Calibration): void {
    for (const [at, trouble] of linkTroubles(calibration).entries()) {
      const { device } = nodes[at]!;
      if (trouble === this.of(device)) continue;
      this.#troubles.set(device, trouble);
      this.tell(device);
    }
  }

  tell(device: Device): void {
    device.link?.send('linkTrouble', this.of(device) ?? null);
  }
}
