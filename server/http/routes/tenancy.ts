import { Router } from 'express';
import type { HostedRoom } from '../../state/hosted-room.ts';
import type { Site } from '../site.ts';

/** The host of a server's only room has the say over its tunnel. One of many may delete their room. */
export function tenancyRoutes(room: HostedRoom, { rooms, tunnel }: Site): Router {
  if (rooms.areMany) {
    return Router().delete('/room', async (_request, response) => {
      await rooms.delete(room.keys.code);
      response.json({});
    });
  }
  return Router()
    .put('/tunnel', async (_request, response) => {
      await tunnel.open();
      response.json(await room.view());
    })
    .delete('/tunnel', async (_request, response) => {
      await tunnel.close();
      response.json(await room.view());
    });
}
