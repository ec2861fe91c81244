import type { InvitationView } from '../../shared/protocol/room-view.ts';
import type { Addresses } from './addresses.ts';
import type { KeptRoom } from './kept-room.ts';
import type { Keys } from './keys.ts';

/** A room's join link, at the address that its host has chosen, or else at the likeliest. */
export class Invitation {
  readonly #keys: Keys;
  readonly #kept: KeptRoom;
  readonly #addresses: Addresses;
  /** A tunnel outranks an earlier choice, but not one that the host makes while it is open. */
  #tunnelPassedOver?: string;

  constructor(keys: Keys, kept: KeptRoom, addresses: Addresses) {
    this.#keys = keys;
    this.#kept = kept;
    this.#addresses = addresses;
  }

  get view(): InvitationView {
    const { all, local, tunnel, selfSigned } = this.#addresses;
    const { code, pass } = this.#keys;
    const hasNewTunnel = tunnel.url !== undefined && tunnel.url !== this.#tunnelPassedOver;
    const wanted = hasNewTunnel ? tunnel.url : this.#kept.content.origin;
    const origin = all.find((one) => one === wanted) ?? all[0]!;
    return {
      code,
      joinUrl: `${origin}/${code}-${pass}`,
      origin,
      origins: all,
      selfSigned: selfSigned && local.includes(origin),
    };
  }

  choose(origin: string): Promise<void> {
    this.#tunnelPassedOver = this.#addresses.tunnel.url;
    return this.#kept.keep({ origin });
  }
}
