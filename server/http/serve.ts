import { createServer, type IncomingMessage } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import compression from 'compression';
import express, { type RequestHandler } from 'express';
import helmet from 'helmet';
import { Server } from 'socket.io';
import { LIMITS } from '../../shared/limits.ts';
import type { Profile } from '../../shared/sound/beep/profile.ts';
import { prepareDataFolder } from '../formats/files/data-folder.ts';
import { lockDataFolder } from '../formats/files/folder-lock.ts';
import type { HallDescription } from '../hall/hall.ts';
import { readBuilt } from '../runtime/built-pages.ts';
import { HostAlgorithms } from '../state/host-algorithms.ts';
import { HostedRoom } from '../state/hosted-room.ts';
import { KeptRoom } from '../state/kept-room.ts';
import { loadKeys } from '../state/keys.ts';
import type { Links } from './links.ts';
import { namesOf, watchNames } from './network/addresses.ts';
import { type Certificate, ownCertificate } from './network/certificate.ts';
import { listen } from './network/listener.ts';
import { answerError, api } from './routes/api.ts';
import { pages } from './routes/pages.ts';
import { guardAgainstFloods } from './sockets/flood-guard.ts';
import { serveHosts } from './sockets/hosts.ts';
import { serveNodes } from './sockets/nodes.ts';

export interface ServeOptions {
  port: number;
  host: string;
  dataFolder: string;
  tls: Certificate | 'self-signed' | 'off';
  publicUrl?: string;
  bots?: number;
  profile?: Profile;
  algorithmFiles?: string[];
  /** A hall of modelled phones to start with. */
  rehearsal?: HallDescription;
}

/** As for `sim --room`, so that the same file gives the same phones on the same seats. */
const REHEARSAL_SEED = 1;

/** Time for the last message, which silences the phones, to leave. */
const LAST_MESSAGE_MS = 100;

interface Served {
  links: Links;
  state: HostedRoom;
  close(): Promise<void>;
}

export async function serve(options: ServeOptions): Promise<Served> {
  await prepareDataFolder(options.dataFolder);
  const unlock = lockDataFolder(options.dataFolder);
  try {
    const served = await start(options);
    return { ...served, close: () => served.close().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

async function start(options: ServeOptions): Promise<Served> {
  const { host, dataFolder, tls, publicUrl, bots = 0 } = options;
  const [keys, kept] = [await loadKeys(dataFolder), await KeptRoom.load(dataFolder)];
  const build = await readBuilt('build.txt');
  const { forPhones, forHost } = namesOf(host);
  const selfSigned = tls === 'self-signed';
  const certificate = selfSigned
    ? await ownCertificate(dataFolder, forPhones)
    : tls === 'off'
      ? undefined
      : tls;

  const algorithms = new HostAlgorithms(options.algorithmFiles);
  const app = express();
  const http = createServer(app);
  const listener = await listen(http, { port: options.port, host, certificate });
  const originsOf = (names: string[]) => [
    ...(publicUrl ? [publicUrl] : []),
    ...names.map((name) => `${certificate ? 'https' : 'http'}://${name}:${listener.port}`),
  ];
  const state = new HostedRoom({
    dataFolder,
    keys,
    kept,
    algorithms,
    build,
    origins: originsOf(forPhones),
    selfSigned: selfSigned && !publicUrl,
  });
  const stopWatching = watchNames(host, async (names) => {
    // The old certificate still gets phones in, with a warning like the new one's.
    if (selfSigned) await ownCertificate(dataFolder, names).then(listener.renew, () => {});
    state.origins = originsOf(names);
    state.emit('change');
  });
  if (options.profile) state.liveRoom.lobby.adoptProfile(options.profile);
  if (options.rehearsal) state.rehearse(options.rehearsal, REHEARSAL_SEED);
  state.room.lobby.setBotCount(bots);

  if (certificate) app.use(redirectToHttps);
  app
    .use(securityHeaders(), compression())
    .use('/api', api(state))
    .use(pages(algorithms))
    .use(answerError);
  const io = new Server(http, {
    serveClient: false,
    maxHttpBufferSize: LIMITS.socketMessageBytes,
    connectTimeout: 10_000,
    allowRequest: (request, decide) => decide(null, isOwnOrigin(request, publicUrl)),
  });
  guardAgainstFloods(io);
  serveNodes(io.of('/') as Parameters<typeof serveNodes>[0], state.liveRoom.entrance, keys);
  serveHosts(io.of('/host'), state);

  const local = `http://${forHost}:${listener.port}`;
  const { hostKey } = keys;
  return {
    state,
    links: {
      joinUrl: state.joinUrl,
      dashboardUrl: `${local}/host#key=${hostKey}`,
      apiUrl: `${local}/api`,
      hostKey,
    },
    async close() {
      await state.close();
      await stopWatching();
      if (io.engine.clientsCount > 0) await setTimeout(LAST_MESSAGE_MS);
      io.engine.close();
      await listener.close();
      await Promise.all([state.reading.close(), state.surveying.close()]);
    },
  };
}

/** Plain HTTP is for this machine alone. Someone who types the address is sent on to HTTPS. */
const redirectToHttps: RequestHandler = ({ secure, socket, host, originalUrl }, response, next) => {
  const local =
    socket.remoteAddress === socket.localAddress || socket.remoteAddress === '127.0.0.1';
  if (secure || local) next();
  else response.redirect(308, `https://${host}${originalUrl}`);
};

function securityHeaders(): RequestHandler {
  const self = ["'self'"];
  return helmet({
    // It would pin HTTPS on localhost for every other program, and forbid passing the warning.
    strictTransportSecurity: false,
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: self,
        // Safari before 15.4 does not count WebSockets as 'self'.
        connectSrc: [
          ...self,
          (request) => `wss://${request.headers.host?.replace(/[^\w.:-]/g, '')}`,
        ],
        imgSrc: [...self, 'data:'],
        baseUri: ["'none'"],
        objectSrc: ["'none'"],
        formAction: self,
        frameAncestors: ["'none'"],
      },
    },
  });
}

/** Programs send no origin. A browser's must be this server's. */
function isOwnOrigin({ headers: { origin, host } }: IncomingMessage, publicUrl?: string): boolean {
  return !origin || [publicUrl, `http://${host}`, `https://${host}`].includes(origin);
}
