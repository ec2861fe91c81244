import type { Socket } from 'socket.io';
import type { HostedRoom } from '../../state/hosted-room.ts';
import type { Rooms } from '../../state/rooms.ts';

/** Keeps a room in memory for as long as the connection is open, whether or not it is let in. */
export async function visitBy(
  { conn }: Pick<Socket, 'conn'>,
  rooms: Rooms,
  code: string,
): Promise<HostedRoom> {
  const { room, leave } = await rooms.visit(code);
  if (conn.readyState === 'closed') leave();
  else conn.once('close', leave);
  return room;
}
