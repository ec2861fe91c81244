import { serve } from '../../server/http/serve.ts';
import { hostOf } from './room.ts';

/** Makes a room on a server that has many, as a script would. */
export async function makeRoom({ apiUrl, createKey }) {
  const links = await hostOf({ apiUrl, hostKey: createKey }).call('POST', '/rooms');
  return { ...links, ...hostOf(links), code: links.apiUrl.split('/').at(-1) };
}

/** A server of many rooms on loopback, in this process. */
export async function openDepartment(dataFolder: string, { limits = {}, ...options } = {}) {
  const where = { port: 0, host: '127.0.0.1', tls: 'off', dataFolder };
  const inMemory = new Map();
  function onRoom(room) {
    inMemory.set(room.keys.code, room);
    room.on('close', () => inMemory.delete(room.keys.code));
  }
  const { site, root, close } = await serve({
    ...where,
    limits: { rooms: 10, diskMb: 10, ...limits },
    onRoom,
    ...options,
  });
  const access = { apiUrl: `${root}/api`, createKey: site.createKey };
  return { ...access, root, close, inMemory, makeRoom: () => makeRoom(access) };
}
