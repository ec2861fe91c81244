import { EventEmitter } from 'eventemitter3';
import type { TunnelView } from '../../shared/protocol/room-view.ts';

/** Where phones can reach the server. All its rooms have the same addresses. */
export class Addresses extends EventEmitter<{ change: [] }> {
  /** This machine's own, the likeliest first. */
  local: string[] = [];
  tunnel: TunnelView = { state: 'off' };
  readonly publicUrl?: string;
  readonly selfSigned: boolean;

  constructor({ publicUrl, selfSigned }: { publicUrl?: string; selfSigned: boolean }) {
    super();
    this.publicUrl = publicUrl;
    this.selfSigned = selfSigned;
  }

  /** The likeliest first. */
  get all(): string[] {
    return [this.tunnel.url, this.publicUrl, ...this.local].filter((url) => url !== undefined);
  }

  update(changes: Pick<Partial<Addresses>, 'local' | 'tunnel'>): void {
    Object.assign(this, changes);
    this.emit('change');
  }
}
