import type { EventEmitter } from 'node:events';
import type { Server as HttpServer, IncomingMessage } from 'node:http';
import type { Doors } from './doors.ts';
import { listen } from './listener.ts';

/** A port on loopback for the tunnel alone, so that no header is needed to tell what has come through it. */
export async function openTunnelDoor(http: HttpServer, doors: Doors) {
  const { port, close } = await listen(http, {
    port: 0,
    host: '127.0.0.1',
    onConnection: (socket) => doors.ofTunnel.add(socket),
  });
  const underWay = new Set<EventEmitter>();
  let hasCarriedPhones = false;
  function count({ socket, url }: IncomingMessage, exchange: EventEmitter): void {
    if (!doors.ofTunnel.has(socket)) return;
    underWay.add(exchange);
    hasCarriedPhones ||= url?.includes('socket.io') === true;
    exchange.once('close', () => underWay.delete(exchange));
  }
  http.on('request', count).on('upgrade', count);
  return {
    port,
    /** Requests that are not yet answered, and WebSockets. */
    get load() {
      return underWay.size;
    },
    get hasCarriedPhones() {
      return hasCarriedPhones;
    },
    close() {
      http.off('request', count).off('upgrade', count);
      return close();
    },
  };
}

export type TunnelDoor = Awaited<ReturnType<typeof openTunnelDoor>>;
