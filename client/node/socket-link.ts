import { io, type ManagerOptions, type Socket } from 'socket.io-client';
import { type Link, type LinkEvents, RECONNECTION } from '../../shared/phone/link.ts';
import type { Hello, NodeToServer, ServerToNode } from '../../shared/protocol/node-events.ts';

/** A link over socket.io. */
export class SocketLink implements Link {
  readonly socket: Socket<ServerToNode, NodeToServer>;
  #handshakeTimer?: ReturnType<typeof setTimeout>;

  constructor(siteRoot: URL, hello: () => Hello, options: Partial<ManagerOptions> = {}) {
    this.socket = io(siteRoot.origin, {
      path: `${siteRoot.pathname}socket.io`,
      auth: (send) => send(hello()),
      forceNew: true,
      // A WebSocket can hang without an error, so it is only an upgrade.
      transports: ['polling', 'websocket'],
      tryAllTransports: true,
      reconnectionDelay: RECONNECTION.firstDelayMs,
      reconnectionDelayMax: RECONNECTION.longestDelayMs,
      timeout: RECONNECTION.timeoutMs,
      ...options,
    });
    this.socket.on('stillThere', (answer) => answer());
    // If it is polling that hangs, the next attempt begins with the other transport.
    this.socket.io.on('error', () => {
      this.socket.io.opts.transports?.reverse();
    });
    // socket.io's own timeout ends once the transport is open, and the handshake can still hang.
    this.socket.io.on('open', () => {
      clearTimeout(this.#handshakeTimer);
      this.#handshakeTimer = setTimeout(() => this.reconnect(), RECONNECTION.timeoutMs);
    });
    this.socket.on('connect', () => clearTimeout(this.#handshakeTimer));
  }

  get connected(): boolean {
    return this.socket.connected;
  }

  get polling(): boolean {
    return this.socket.io.engine.transport.name === 'polling';
  }

  on<Event extends keyof LinkEvents>(event: Event, handler: LinkEvents[Event]): void {
    if (event === 'refused') this.#onRefusal(handler as LinkEvents['refused']);
    else (this.socket as Socket).on(event as string, handler);
  }

  send: Link['send'] = (event, ...message) => void this.socket.emit(event, ...message);

  /** `engine.close()` would first wait for a write or an upgrade that may never end. */
  reconnect(): void {
    if (this.socket.active) this.socket.disconnect().connect();
  }

  close(): void {
    clearTimeout(this.#handshakeTimer);
    this.socket.disconnect();
  }

  #onRefusal(refused: LinkEvents['refused']): void {
    this.socket.on('disconnect', (reason) => {
      if (reason !== 'io server disconnect') return;
      refused('This node has joined from another page.', false);
    });
    this.socket.on('connect_error', (error: Error & { data?: { wrongCode: boolean } }) => {
      if (!this.socket.active) refused(error.message, error.data?.wrongCode ?? false);
    });
  }
}
