import { Router } from 'express';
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

export function roomRoutes(state: HostedRoom): Router {
  const settingsSchema = () =>
    roomSettingsSchema
      .extend({
        profile: z.enum([...state.room.lobby.profiles.keys()]),
        origin: z
          .string()
          .refine((origin) => state.origins.includes(origin), 'Choose one that GET /room lists'),
      })
      .partial();

  return Router()
    .get('/room', async (_request, response) => void response.json(await state.view()))
    .patch('/room', async (request, response) => {
      const { origin, ...changes } = settingsSchema().parse(request.body);
      await state.configure(changes, origin);
      response.json(await state.view());
    })
    .get(
      '/room/device-report',
      (_request, response) => void response.json(state.deviceReport.content),
    )
    .post('/room/roll-call', async (_request, response) => {
      await state.room.callRoll();
      response.json(await state.view());
    })
    .patch('/room/map', async (request, response) => {
      const { turnDeg, mirror } = turnSchema.parse(request.body);
      state.room.turnMap(turnDeg, mirror);
      response.json(await state.view());
    })
    .patch('/room/nodes/:name', async ({ params, body }, response) => {
      state.room.moveNode(params.name, seatSchema.parse(body).position);
      response.json(await state.view());
    })
    .put('/room/bots', async (request, response) => {
      state.room.lobby.setBotCount(botsSchema.parse(request.body).count);
      response.json(await state.view());
    })
    .delete('/room/nodes/:name', async (request, response) => {
      state.room.removeNode(request.params.name);
      response.json(await state.view());
    });
}
