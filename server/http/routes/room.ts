import { Router } from 'express';
import { z } from 'zod';
import { MAX_NEAREST } from '../../../shared/calibration/tuning/neighbours.ts';
import { LIMITS } from '../../../shared/limits.ts';
import type { ServerState } from '../../state/server-state.ts';

const botsSchema = z.strictObject({ count: z.int().min(0).max(LIMITS.nodes) });
const turnSchema = z.strictObject({
  turnDeg: z.number().min(-360).max(360).default(0),
  mirror: z.boolean().default(false),
});
const metres = z.number().min(-1000).max(1000);
const seatSchema = z.strictObject({ position: z.tuple([metres, metres]) });

export function roomRoutes(state: ServerState): Router {
  const settingsSchema = z
    .strictObject({
      locked: z.boolean(),
      profile: z.enum([...state.room.lobby.profiles.keys()]),
      volume: z.number().min(0.01).max(1),
      reach: z.number().min(0).max(1),
      nearest: z.int().min(1).max(MAX_NEAREST),
      maxSlotMs: z.number().min(100).max(LIMITS.slotMs).nullable(),
      origin: z
        .string()
        .refine((origin) => state.origins.includes(origin), 'Choose one that GET /room lists'),
    })
    .partial();

  return Router()
    .get('/room', (_request, response) => void response.json(state.view))
    .patch('/room', (request, response) => {
      const { origin, ...changes } = settingsSchema.parse(request.body);
      state.room.configure(changes);
      state.chosenOrigin = origin ?? state.chosenOrigin;
      response.json(state.view);
    })
    .get(
      '/room/device-report',
      (_request, response) => void response.json(state.deviceReport.content),
    )
    .post('/room/roll-call', async (_request, response) => {
      await state.room.callRoll();
      response.json(state.view);
    })
    .patch('/room/map', (request, response) => {
      const { turnDeg, mirror } = turnSchema.parse(request.body);
      state.room.turnMap(turnDeg, mirror);
      response.json(state.view);
    })
    .patch('/room/nodes/:name', ({ params, body }, response) => {
      state.room.moveNode(params.name, seatSchema.parse(body).position);
      response.json(state.view);
    })
    .put('/room/bots', (request, response) => {
      state.room.lobby.setBotCount(botsSchema.parse(request.body).count);
      response.json(state.view);
    })
    .delete('/room/nodes/:name', (request, response) => {
      state.room.removeNode(request.params.name);
      response.json(state.view);
    });
}
