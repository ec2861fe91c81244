import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { createServer } from 'node:tls';

/** Stands in for a tunnel: it ends TLS on loopback, and holds all bytes back for `delayMs` each way. */
export async function openTlsProxy(certificate, delayMs: number) {
  const sockets = new Set<Socket>();
  const proxy = { target: 0, requests: 0 };
  function forward(from: Socket, to: Socket) {
    sockets.add(from);
    from.on('data', (chunk) => setTimeout(() => to.write(chunk), delayMs));
    from.on('close', () => setTimeout(() => to.destroy(), delayMs)).on('error', () => {});
  }
  const server = createServer({ ...certificate, noDelay: true }, (outside) => {
    const inside = connect({ port: proxy.target, host: '127.0.0.1', noDelay: true });
    outside.on('data', (chunk) => {
      if (/^(GET|POST) /.test(chunk.toString('latin1', 0, 5))) proxy.requests++;
    });
    forward(outside, inside);
    forward(inside, outside);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, {
    url: `https://127.0.0.1:${server.address().port}`,
    close() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  });
}
