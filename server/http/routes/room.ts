import { type Request, type RequestHandler, Router } from 'express';
import { z } from 'zod';
import { LIMITS } from '../../../shared/limits.ts';
import { roomSettingsSchema } from '../../../shared/room/devices/settings.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';

const botsSchema = z.strictObject({ count: z.int().min(0).max(LIMITS.nodes) });
const turnSchema = z.strictObject({
  turnDeg: z.number().min(-360).max(360).default(0),
  mirror: z.boolean().default(false),
});
const metres = z.number().min(-1000).max(1000);
const seatSchema = z.strictObject({ position: z.tuple([metres, metres]) });

export function roomRoutes(room: HostedRoom): Router {
  const { ask } = room;
  /** A route that changes the room, and answers with it as it then is. */
  const change =
    (
      work: (request: Request<{ name: string }>) => Promise<unknown>,
    ): RequestHandler<{ name: string }> =>
    async (request, response) => {
      await work(request);
      response.json(await room.view());
    };

  async function configure({ body }: Request): Promise<void> {
    const { profiles, origins } = await room.view();
    const choices = {
      profile: z.enum(profiles),
      origin: z
        .string()
        .refine((one) => origins.includes(one), 'The server no longer has this address'),
    };
    const { origin, ...changes } = roomSettingsSchema.extend(choices).partial().parse(body);
    await room.configure(changes);
    if (origin) await room.invitation.choose(origin);
  }

  function turnMap({ body }: Request): Promise<void> {
    const { turnDeg, mirror } = turnSchema.parse(body);
    return ask('turnMap', turnDeg, mirror);
  }

  return Router()
    .get('/room', async (_request, response) => void response.json(await room.view()))
    .get(
      '/room/device-report',
      (_request, response) => void response.json(room.deviceReport.content),
    )
    .patch('/room', change(configure))
    .post(
      '/room/roll-call',
      change(() => ask('callRoll')),
    )
    .patch('/room/map', change(turnMap))
    .patch(
      '/room/nodes/:name',
      change(({ params, body }) => ask('moveNode', params.name, seatSchema.parse(body).position)),
    )
    .delete(
      '/room/nodes/:name',
      change(({ params }) => ask('removeNode', params.name)),
    )
    .delete(
      '/room/crowd',
      change(() => ask('clearCrowd')),
    )
    .put(
      '/room/bots',
      change(({ body }) => ask('setBotCount', botsSchema.parse(body).count)),
    );
}
