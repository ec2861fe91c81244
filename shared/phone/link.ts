import type { NodeToServer, ServerToNode } from '../protocol/node-events.ts';

export interface LinkEvents extends ServerToNode {
  connect(): void;
  disconnect(): void;
  /** The room will not have this page, and the link has stopped trying. */
  refused(message: string, wrongCode: boolean): void;
}

/** A phone's way to the server: socket.io, or the modelled network. It reconnects by itself. */
export interface Link {
  readonly connected: boolean;
  /** Each message is an HTTP request, since no WebSocket could be opened. */
  readonly polling: boolean;
  on<Event extends keyof LinkEvents>(event: Event, handler: LinkEvents[Event]): void;
  send<Event extends keyof NodeToServer>(
    event: Event,
    ...message: Parameters<NodeToServer[Event]>
  ): void;
  /** Gives up a connection that seems dead, and opens another. */
  reconnect(): void;
  close(): void;
}

/** How a link tries to connect. The page gives these to socket.io, and the model keeps to them. */
export const RECONNECTION = { firstDelayMs: 300, longestDelayMs: 2000, timeoutMs: 5000 };
