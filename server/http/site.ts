import type { IncomingMessage } from 'node:http';
import type { Addresses } from '../state/addresses.ts';
import type { HostAlgorithms } from '../state/host-algorithms.ts';
import type { Rooms } from '../state/rooms.ts';
import type { Doors } from './network/doors.ts';
import type { Tunnel } from './network/tunnel.ts';

/** All that the routes and the sockets of one server work with. */
export interface Site {
  /** Drawn at each start, so that the server knows itself at the far end of a tunnel. */
  id: string;
  build: string;
  rooms: Rooms;
  algorithms: HostAlgorithms;
  addresses: Addresses;
  doors: Doors;
  tunnel: Tunnel;
  /** Set if the server has many rooms. */
  createKey?: string;
  closing?: boolean;
}

/** A laptop's tunnel is for phones alone. A server of many rooms has its hosts outside too. */
export function mayHost({ rooms, doors }: Site, request: IncomingMessage): boolean {
  return rooms.areMany || doors.visitorOf(request).by !== 'tunnel';
}
