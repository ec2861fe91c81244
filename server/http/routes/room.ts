import { Router } from 'express';
import { z } from 'zod';
import { MAX_NEAREST } from '../../../shared/calibration/tuning/neighbours.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { Refusal } from '../../../shared/refusal.ts';
import type { ServerState } from '../../room/server-state.ts';

const botsSchema = z.strictObject({ count: z.int().min(0).max(LIMITS.nodes) });
const turnSchema = z.strictObject({
  turnDeg: z.number().min(-360).max(360).default(0),
  mirror: z.boolean().default(false),
});
const metres = z.number().min(-1000).max(1000);
const seatSchema = z.strictObject({ position: z.tuple([metres, metres]) });

export function roomRoutes(state: ServerState): Router {
  const { lobby, runs, studies, calibrator } = state;
  const settingsSchema = z
    .strictObject({
      locked: z.boolean(),
      profile: z.enum([...lobby.profiles.keys()]),
      volume: z.number().min(0.01).max(1),
      reach: z.number().min(0).max(1),
      nearest: z.int().min(1).max(MAX_NEAREST),
      maxSlotMs: z.number().min(100).max(LIMITS.slotMs).nullable(),
      origin: z
        .string()
        .refine((origin) => state.origins.includes(origin), 'Choose one that GET /room lists'),
    })
    .partial();

  function requireQuiet(what: string): void {
    studies.requireIdle(what);
    if (runs.latest?.phase.medium !== 'acoustic' || runs.latest.over) return;
    throw new Refusal(409, `${what} would upset the acoustic run. Stop the run first.`);
  }

  return Router()
    .get('/room', (_request, response) => void response.json(state.view))
    .patch('/room', (request, response) => {
      const changes = settingsSchema.parse(request.body);
      if (changes.profile || changes.volume) requireQuiet('Another sound');
      lobby.configure(changes);
      response.json(state.view);
    })
    .get(
      '/room/device-report',
      (_request, response) => void response.json(state.deviceReport.content),
    )
    .post('/room/roll-call', async (_request, response) => {
      requireQuiet('A roll call');
      await calibrator.call();
      response.json(state.view);
    })
    .patch('/room/map', (request, response) => {
      const { turnDeg, mirror } = turnSchema.parse(request.body);
      calibrator.seating.turn(turnDeg, mirror);
      lobby.emit('change');
      response.json(state.view);
    })
    .patch('/room/nodes/:name', ({ params, body }, response) => {
      calibrator.seating.move(lobby.find(params.name), seatSchema.parse(body).position);
      lobby.emit('change');
      response.json(state.view);
    })
    .put('/room/bots', (request, response) => {
      lobby.setBotCount(botsSchema.parse(request.body).count);
      response.json(state.view);
    })
    .delete('/room/nodes/:name', (request, response) => {
      lobby.remove(lobby.find(request.params.name), 'The host has removed this node.');
      response.json(state.view);
    });
}
