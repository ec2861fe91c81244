import type { Cancel, Clock } from '../clock/clock.ts';
import { ClockEstimator, nextPingInMs } from '../clock/estimator.ts';
import type { LocalTimeMs, ServerTimeMs } from '../clock/time.ts';
import { SILENT_AFTER_MS } from '../limits.ts';
import type { Link } from './link.ts';

/** Pings that go unanswered this long mean a dead link, which socket.io takes 45 s to notice. */
const DEAD_AFTER_MS = 5000;
/** By polling a ping costs two requests, and tunnels ration those. */
const POLLING_PING_MS = { burst: 100, steady: 700 };

/** What one node of a page needs, to follow a run. */
export interface NodeConnection
  extends Pick<Connection, 'clock' | 'serverNowMs' | 'abandoned' | 'send'> {
  link: Pick<Link, 'on'>;
}

/** A page's link to the server, and the server's clock as estimated over it. */
export class Connection {
  readonly link: Link;
  readonly clock: Clock<LocalTimeMs>;
  readonly serverClock = new ClockEstimator();
  /** When the latest ping that got an answer was sent. The server heard it no earlier. */
  #inTouchAtMs: LocalTimeMs;
  #unansweredSinceMs?: number;
  #cancelPing: Cancel = () => {};

  constructor(link: Link, clock: Clock<LocalTimeMs>) {
    this.link = link;
    this.clock = clock;
    this.#inTouchAtMs = clock.nowMs();
    link.on('connect', () => {
      this.#unansweredSinceMs = undefined;
      this.#ping();
    });
  }

  get synced(): boolean {
    return this.serverClock.synced;
  }

  get serverNowMs(): ServerTimeMs {
    return this.serverClock.toServer(this.clock.nowMs());
  }

  /** The most that `serverNowMs` can be off. */
  get clockBoundMs(): number {
    return this.serverClock.boundMs(this.clock.nowMs());
  }

  /** Nobody is left to stop a run, so the node must fall silent by itself. */
  get abandoned(): boolean {
    return this.clock.nowMs() - this.#inTouchAtMs > SILENT_AFTER_MS;
  }

  /** Drops the message when offline: on reconnecting, both sides say again what still holds. */
  send: Link['send'] = (event, ...message) => {
    if (this.link.connected) this.link.send(event, ...message);
  };

  /** This connection, as one of the page's further nodes uses it. */
  forCompanion(companion: number): NodeConnection {
    const connection = this;
    const on = (wanted: string, handler: (message: never) => void) =>
      this.link.on('toCompanion', (wrapped) => {
        if (wrapped.companion === companion && wrapped.event === wanted)
          handler(wrapped.message as never);
      });
    return {
      clock: this.clock,
      link: { on: on as Link['on'] },
      send: (name, ...[message]) => this.send('fromCompanion', { companion, name, message }),
      get serverNowMs() {
        return connection.serverNowMs;
      },
      get abandoned() {
        return connection.abandoned;
      },
    };
  }

  close(): void {
    this.#cancelPing();
    this.link.close();
  }

  #ping(): void {
    this.#cancelPing();
    if (!this.link.connected) return;
    const sentMs = this.clock.nowMs();
    this.#unansweredSinceMs ??= sentMs;
    if (sentMs - this.#unansweredSinceMs > DEAD_AFTER_MS) {
      this.link.reconnect();
      return;
    }
    this.send('clock', (serverMs) => {
      this.#inTouchAtMs = sentMs;
      this.#unansweredSinceMs = undefined;
      this.serverClock.add({ sentMs, serverMs, receivedMs: this.clock.nowMs() });
    });
    const waitMs = this.link.polling
      ? POLLING_PING_MS[this.synced ? 'steady' : 'burst']
      : nextPingInMs(this.serverClock.pingCount);
    this.#cancelPing = this.clock.after(waitMs, () => this.#ping());
  }
}
