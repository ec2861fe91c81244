import type { LinkTrouble } from '../../protocol/link-trouble.ts';
import type { RoomNode } from '../devices/device.ts';
import type { Calibration } from './fit/calibrate.ts';
import { linkTroubles } from './links/link-margins.ts';

/** Keeps which nodes have no link that would work, and sees that their owners are told. */
export class LinkAdvice {
  readonly #troubles = new WeakMap<RoomNode, LinkTrouble | undefined>();

  of(node: RoomNode): LinkTrouble | undefined {
    return this.#troubles.get(node);
  }

  /** The calibration has a device for each node, in order. */
  review(nodes: readonly RoomNode[], calibration: Calibration): void {
    for (const [at, trouble] of linkTroubles(calibration).entries()) {
      const node = nodes[at]!;
      if (trouble === this.of(node)) continue;
      this.#troubles.set(node, trouble);
      this.tell(node);
    }
  }

  tell(node: RoomNode): void {
    node.link?.send('linkTrouble', this.of(node) ?? null);
  }
}
