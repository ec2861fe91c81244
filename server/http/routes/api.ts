import { finished } from 'node:stream';
import express, { type Request, type RequestHandler, Router } from 'express';
import { LIMITS } from '../../../shared/limits.ts';
import { Refusal } from '../../../shared/refusal.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { asMeant, isSecret } from '../../state/keys.ts';
import { linksTo } from '../links.ts';
import { mayHost, type Site } from '../site.ts';
import { graphRoutes } from './graphs.ts';
import { rehearsalRoutes } from './rehearsal.ts';
import { roomRoutes } from './room.ts';
import { runRoutes, uploadRoutes } from './runs.ts';
import { sensingRoutes } from './sensing.ts';
import { tenancyRoutes } from './tenancy.ts';

const keyIn = (request: Request) => request.get('Authorization')?.replace(/^Bearer +/i, '') ?? '';

export function api(site: Site): Router {
  const toRoom = roomsBehindKeys(site);
  return Router()
    .use((request, response, next) => {
      response.set('Cache-Control', 'no-store');
      if (mayHost(site, request)) return next();
      throw new Refusal(
        403,
        "The public link is for phones. Use the link on the host's own machine.",
      );
    })
    .post('/rooms', newRoom(site))
    .use('/rooms/:code', toRoom)
    .use(toRoom);
}

function newRoom({ rooms, createKey, doors, addresses }: Site): RequestHandler {
  return async (request, response) => {
    if (!createKey)
      throw new Refusal(404, 'This server has one room. Start it with --rooms for more.');
    if (!isSecret(asMeant(keyIn(request)), asMeant(createKey))) {
      throw new Refusal(401, 'That is not the key that makes rooms. Ask whoever runs this server.');
    }
    const keys = await rooms.create();
    const { by } = doors.visitorOf(request);
    const outside = by === 'tunnel' ? addresses.tunnel.url : by === 'proxy' && addresses.publicUrl;
    const root = outside || `${request.protocol}://${request.host}`;
    const { room, leave } = await rooms.visit(keys.code);
    leave();
    response.status(201).json(linksTo(keys, room.invitation.view.joinUrl, root, true));
  };
}

/** A room comes into memory only for its own key. */
function roomsBehindKeys(site: Site): RequestHandler<{ code?: string }> {
  const routers = new WeakMap<HostedRoom, Router>();
  return async (request, response, next) => {
    const keys = site.rooms.keysOf(request.params.code);
    if (!keys || !isSecret(keyIn(request), keys.hostKey)) {
      throw new Refusal(401, 'Send the room\'s host key, as "Authorization: Bearer KEY".');
    }
    const { room, leave } = await site.rooms.visit(keys.code);
    finished(response, leave);
    if (!routers.has(room)) routers.set(room, routesOf(room, site));
    routers.get(room)!(request, response, next);
  };
}

function routesOf(room: HostedRoom, site: Site): Router {
  return Router()
    .use(graphRoutes(room), uploadRoutes(room))
    .use(express.json({ limit: LIMITS.requestBytes, type: () => true }))
    .use(roomRoutes(room), runRoutes(room), sensingRoutes(room), rehearsalRoutes(room))
    .use(tenancyRoutes(room, site))
    .get('/algorithms/:hash', ({ params }, response) => {
      const { file, hash, places, texts } = site.algorithms.bundleOf(params.hash);
      response.json({ source: { file, hash, places }, texts });
    })
    .use((request) => {
      throw new Refusal(404, `There is no route ${request.method} ${request.path}.`);
    });
}
