import { once } from 'node:events';
import type { Server as HttpServer } from 'node:http';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer, type Server as TlsServer } from 'node:tls';
import type { Certificate } from './certificate.ts';

/** The first byte of every TLS connection. */
const TLS_HANDSHAKE = 0x16;
const FIRST_BYTE_WITHIN_MS = 30_000;

const ADVICE: Record<string, string> = {
  EADDRINUSE: 'the port is taken. Stop the other program, or choose another with --port',
  EACCES: 'permission was denied. Choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host',
};

interface Listening {
  port: number;
  host: string;
  /** By the address of this machine that was called. Left out, there is no HTTPS. */
  certificateAt?(address: string): Certificate;
  onConnection?(socket: Socket): void;
}

/**
 * Feeds `http` with both HTTPS and plain connections from one port. Phones need the first for their
 * microphones; the host's own browser uses the second, and so meets no certificate warning.
 */
export async function listen(
  http: HttpServer,
  { port, host, certificateAt, onConnection }: Listening,
): Promise<{ port: number; close(): Promise<void> }> {
  const tlsServers = new Map<Certificate, TlsServer>();
  function tlsFor(certificate: Certificate): TlsServer {
    const tls =
      tlsServers.get(certificate) ??
      createTlsServer(certificate, (socket) => http.emit('connection', socket));
    tlsServers.set(certificate, tls);
    return tls;
  }
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    onConnection?.(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    const idle = setTimeout(() => socket.destroy(), FIRST_BYTE_WITHIN_MS).unref();
    socket.once('data', (chunk) => {
      clearTimeout(idle);
      socket.pause().unshift(chunk);
      const certificate = chunk[0] === TLS_HANDSHAKE && certificateAt?.(socket.localAddress ?? '');
      if (certificate) return void tlsFor(certificate).emit('connection', socket);
      http.emit('connection', socket);
      socket.resume();
    });
  });
  await once(server.listen({ port, host, backlog: 2048 }), 'listening').catch((error) => {
    throw new Error(`Cannot listen on port ${port}: ${ADVICE[error.code] ?? error.message}.`);
  });
  // Only from this event on does `http` drop requests that never finish.
  http.emit('listening');
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
