import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { prepareDataFolder } from '../formats/files/data-folder.ts';
import { lockDataFolder } from '../formats/files/folder-lock.ts';
import type { HallDescription } from '../hall/hall.ts';
import { readBuilt } from '../runtime/built-pages.ts';
import { Addresses } from '../state/addresses.ts';
import { HostAlgorithms } from '../state/host-algorithms.ts';
import type { HostedRoom, Premises } from '../state/hosted-room.ts';
import { loadCreateKey } from '../state/keys.ts';
import { Rooms } from '../state/rooms.ts';
import { type Links, linksTo } from './links.ts';
import { namesOf, watchNames } from './network/addresses.ts';
import { type Certificate, OwnCertificates } from './network/certificate.ts';
import { Doors } from './network/doors.ts';
import { listen } from './network/listener.ts';
import { Tunnel } from './network/tunnel.ts';
import { openTunnelDoor } from './network/tunnel-door.ts';
import type { Site } from './site.ts';
import { attachWeb } from './web.ts';

export interface ServeOptions extends Pick<Premises, 'profile' | 'limits'> {
  port: number;
  host: string;
  dataFolder: string;
  tls: Certificate | 'self-signed' | 'off';
  /** With no slash at its end. */
  publicUrl?: string;
  /** What makes a tunnel, once the host asks for one. Left out, Cloudflare's. */
  tunnelCommand?: string;
  algorithmFiles?: string[];
  /** Is told of each room as it comes into memory. */
  onRoom?(room: HostedRoom): void;
  /** Is told of a room that cannot be opened. */
  onDamage?(error: Error): void;
}

export interface Served {
  site: Site;
  /** Where this machine reaches the server. */
  root: string;
  close(): Promise<void>;
}

/** As for `sim --room`, so that the same file gives the same phones on the same seats. */
const REHEARSAL_SEED = 1;

/** Time for the last message, which silences the phones, to leave. */
const LAST_MESSAGE_MS = 100;

/** A server with its one room in memory. `rehearsal` is a hall of modelled phones to start with. */
export async function serveOneRoom(
  options: ServeOptions & { bots?: number; rehearsal?: HallDescription },
): Promise<Served & { room: HostedRoom; links(): Links }> {
  const served = await serve(options);
  const { rooms } = served.site;
  try {
    const { room } = await rooms.visit(rooms.firstCode!);
    if (options.rehearsal) await room.rehearse(options.rehearsal, REHEARSAL_SEED);
    await room.ask('setBotCount', options.bots ?? 0);
    const links = () => linksTo(room.keys, room.invitation.view.joinUrl, served.root, false);
    return { ...served, room, links };
  } catch (error) {
    await served.close();
    throw error;
  }
}

export async function serve(options: ServeOptions): Promise<Served> {
  await prepareDataFolder(options.dataFolder);
  /** What undoes each step so far, the latest first. */
  const undo: (() => unknown)[] = [lockDataFolder(options.dataFolder)];
  let closed: Promise<void> | undefined;
  function close(): Promise<void> {
    closed ??= (async () => {
      for (const step of undo) await step();
    })();
    return closed;
  }
  try {
    return { ...(await start(options, (step) => undo.unshift(step))), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function start(options: ServeOptions, onClose: (step: () => unknown) => void) {
  const { port, host, dataFolder, tls, publicUrl, profile, limits } = options;
  const build = await readBuilt('build.txt');
  const algorithms = new HostAlgorithms(options.algorithmFiles);
  onClose(() => algorithms.close());
  const addresses = new Addresses({ publicUrl, selfSigned: tls === 'self-signed' });
  const rooms = new Rooms(dataFolder, { addresses, algorithms, build, profile, limits });
  if (options.onRoom) rooms.on('open', options.onRoom);
  if (options.onDamage) rooms.on('damage', options.onDamage);
  await rooms.load();

  const id = randomUUID();
  const http = createServer();
  const doors = new Doors(publicUrl);
  const openDoor = () => openTunnelDoor(http, doors);
  const tunnel = new Tunnel({ command: options.tunnelCommand, serverId: id, addresses, openDoor });
  const createKey = limits && (await loadCreateKey(dataFolder));
  const site: Site = { id, build, rooms, algorithms, addresses, doors, tunnel, createKey };
  const { engine } = attachWeb(http, site, { hasHttps: tls !== 'off' });

  const { forPhones, forHost } = namesOf(host);
  const own = tls === 'self-signed' ? new OwnCertificates(dataFolder) : undefined;
  await own?.cover(forPhones);
  const certificateAt = typeof tls === 'object' ? () => tls : own?.at;
  const listener = await listen(http, { port, host, certificateAt });
  onClose(() => Promise.all([listener.close(), tunnel.close(), http.close()]));

  function publish(names: string[]): void {
    // Behind its proxy, a department's server has only addresses that no lecturer should be offered.
    if (limits && publicUrl) return;
    const scheme = tls === 'off' ? 'http' : 'https';
    addresses.update({ local: names.map((name) => `${scheme}://${name}:${listener.port}`) });
  }
  publish(forPhones);
  onClose(
    watchNames(host, async (names) => {
      // Another address's certificate still gets phones in, with a warning like its own.
      await own?.cover(names).catch(() => {});
      publish(names);
    }),
  );
  onClose(async () => {
    site.closing = true;
    await rooms.close();
    if (engine.clientsCount > 0) await setTimeout(LAST_MESSAGE_MS);
    engine.close();
  });
  return { site, root: `http://${forHost}:${listener.port}` };
}
