import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import ipaddr from 'ipaddr.js';

/** A household is given this much of IPv6, so one person can have any address within it. */
const IPV6_PREFIX_BYTES = 7;

export interface Visitor {
  /** For the limits. Many phones may share one. */
  address: string;
  by: 'this-machine' | 'network' | 'proxy' | 'tunnel';
}

/** Tells where a request is from. What a header says of that is believed only of a proxy or a tunnel. */
export class Doors {
  /** The connections that have come in by the tunnel's own port. */
  readonly ofTunnel = new WeakSet<Socket>();
  readonly #publicUrl?: URL;

  constructor(publicUrl?: string) {
    this.#publicUrl = publicUrl === undefined ? undefined : new URL(publicUrl);
  }

  visitorOf(request: IncomingMessage): Visitor {
    const { socket, headers } = request;
    const by = this.#doorOf(request);
    // A proxy adds the address that it sees to the end. Those before it are the visitor's own word.
    const forwarded = String(headers['x-forwarded-for'] ?? headers['cf-connecting-ip'] ?? '');
    const told = by === 'proxy' || by === 'tunnel' ? forwarded.split(',').at(-1)!.trim() : '';
    return { by, address: networkOf(told) ?? networkOf(socket.remoteAddress) ?? '' };
  }

  #doorOf({ socket, headers }: IncomingMessage): Visitor['by'] {
    if (this.ofTunnel.has(socket)) return 'tunnel';
    const { remoteAddress, localAddress, localPort } = socket;
    const isLocal = remoteAddress === localAddress || remoteAddress === '127.0.0.1';
    if (this.#publicUrl && !('encrypted' in socket)) {
      const isForwarded = 'x-forwarded-for' in headers || 'x-forwarded-proto' in headers;
      // A public address with the server's own port is a name for the server, with nothing in between.
      const leadsElsewhere = Number(this.#publicUrl.port || 443) !== localPort;
      if (isForwarded || (leadsElsewhere && !isLocal)) return 'proxy';
    }
    return isLocal ? 'this-machine' : 'network';
  }
}

function networkOf(text = ''): string | undefined {
  if (!ipaddr.isValid(text)) return undefined;
  return ipaddr.process(text).toByteArray().slice(0, IPV6_PREFIX_BYTES).join('.');
}
