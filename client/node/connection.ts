import { io, type ManagerOptions, type Socket } from 'socket.io-client';
import { ClockEstimator, nextPingInMs } from '../../shared/clock/estimator.ts';
import { SILENT_AFTER_MS } from '../../shared/limits.ts';
import type { Hello, NodeToServer, ServerToNode } from '../../shared/protocol/node-events.ts';
import { localNowMs } from '../local-clock.ts';

/** With this many pings the clock is good to a few milliseconds. */
const SYNCED_PINGS = 30;
/** Pings that go unanswered this long mean a dead link, which socket.io takes 45 s to notice. */
const DEAD_AFTER_MS = 5000;
/** By polling a ping costs two requests, and tunnels ration those. */
const POLLING_PING_MS = { burst: 100, steady: 700 };

/** A node's line to the server, and the server's clock as estimated over it. */
export class Connection {
  readonly socket: Socket<ServerToNode, NodeToServer>;
  readonly clock = new ClockEstimator();
  #answeredMs = localNowMs();
  #unansweredSinceMs?: number;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(origin: string, hello: Hello, options: Partial<ManagerOptions> = {}) {
    const auth = { ...hello };
    this.socket = io(origin, {
      auth: (send) => send(auth),
      forceNew: true,
      // A WebSocket can hang without an error, so it is only an upgrade.
      transports: ['polling', 'websocket'],
      tryAllTransports: true,
      reconnectionDelay: 300,
      reconnectionDelayMax: 2000,
      timeout: 5000,
      ...options,
    });
    this.socket.on('welcome', ({ name, token }) => Object.assign(auth, { name, token }));
    this.socket.on('stillThere', (answer) => answer());
    // If it is polling that hangs, the next attempt begins with the other transport.
    this.socket.io.on('error', () => {
      this.socket.io.opts.transports?.reverse();
    });
    this.socket.io.on('open', () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#hangUp(), DEAD_AFTER_MS);
    });
    this.socket.on('connect', () => {
      this.#unansweredSinceMs = undefined;
      this.#ping();
    });
  }

  get synced(): boolean {
    return this.clock.pingCount >= SYNCED_PINGS;
  }

  /** Nobody is left to stop a run, so the node must fall silent by itself. */
  get abandoned(): boolean {
    return localNowMs() - this.#answeredMs > SILENT_AFTER_MS;
  }

  /** Drops the message when offline: on reconnecting, both sides say again what still holds. */
  send<Event extends keyof NodeToServer>(
    event: Event,
    ...message: Parameters<NodeToServer[Event]>
  ): void {
    if (this.socket.connected) this.socket.emit(event, ...message);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.socket.disconnect();
  }

  /** `engine.close()` would first wait for a write or an upgrade that may never end. */
  #hangUp(): void {
    if (this.socket.active) this.socket.disconnect().connect();
  }

  #ping(): void {
    clearTimeout(this.#timer);
    if (!this.socket.connected) return;
    const sentMs = localNowMs();
    this.#unansweredSinceMs ??= sentMs;
    if (sentMs - this.#unansweredSinceMs > DEAD_AFTER_MS) return void this.#hangUp();
    this.send('clock', (serverMs) => {
      this.#answeredMs = localNowMs();
      this.#unansweredSinceMs = undefined;
      this.clock.add({ sentMs, serverMs, receivedMs: this.#answeredMs });
    });
    const polling = this.socket.io.engine.transport.name === 'polling';
    const waitMs = polling
      ? POLLING_PING_MS[this.synced ? 'steady' : 'burst']
      : nextPingInMs(this.clock.pingCount);
    this.#timer = setTimeout(() => this.#ping(), waitMs);
  }
}
