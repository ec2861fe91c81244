import type { Server as HttpServer, IncomingMessage } from 'node:http';
import compression from 'compression';
import express, { type RequestHandler } from 'express';
import helmet from 'helmet';
import { Server } from 'socket.io';
import { LIMITS } from '../../shared/limits.ts';
import { api } from './routes/api.ts';
import { answerError } from './routes/errors.ts';
import { pages } from './routes/pages.ts';
import type { Site } from './site.ts';
import { guardAgainstFloods } from './sockets/flood-guard.ts';
import { serveHosts } from './sockets/hosts.ts';
import { serveNodes } from './sockets/nodes.ts';

/** Has `http` answer with the site's pages, routes and sockets. */
export function attachWeb(
  http: HttpServer,
  site: Site,
  { hasHttps }: { hasHttps: boolean },
): Server {
  const base = new URL(site.addresses.publicUrl ?? 'http://localhost').pathname.replace(/\/$/, '');
  const app = express();
  if (hasHttps) app.use(redirectToHttps(site));
  app
    .use(({ path }, response, next) => (path === base ? response.redirect(`${base}/`) : next()))
    .use(securityHeaders(), compression())
    .use('/api', api(site))
    .use(pages(site))
    .use(answerError);
  http.on('request', app);

  const io = new Server(http, {
    serveClient: false,
    maxHttpBufferSize: LIMITS.socketMessageBytes,
    connectTimeout: 10_000,
    allowRequest: (request, decide) => decide(null, isOwnOrigin(request, site)),
  });
  guardAgainstFloods(io);
  serveNodes(io.of('/') as Parameters<typeof serveNodes>[0], site);
  serveHosts(io.of('/host'), site);

  // Some proxies take the public path off, and some leave it on.
  function dropBase(request: IncomingMessage): void {
    if (request.url!.startsWith(`${base}/`)) request.url = request.url!.slice(base.length);
  }
  http.prependListener('request', dropBase).prependListener('upgrade', dropBase);
  return io;
}

/** Plain HTTP is for this machine, a proxy and a tunnel. Someone who types the address is sent on to HTTPS. */
function redirectToHttps({ doors }: Site): RequestHandler {
  return (request, response, next) => {
    if (request.secure || doors.visitorOf(request).by !== 'network') next();
    else response.redirect(308, `https://${request.host}${request.originalUrl}`);
  };
}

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
function isOwnOrigin({ headers: { origin, host } }: IncomingMessage, { addresses }: Site): boolean {
  const own = addresses.all.map((address) => new URL(address).origin);
  return !origin || [...own, `http://${host}`, `https://${host}`].includes(origin);
}
