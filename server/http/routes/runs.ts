import { type Response, Router } from 'express';
import { z } from 'zod';
import {
  hostActionSchema,
  runRequestSchema,
} from '../../../shared/beeping/records/run-settings.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { expectedSlots } from '../../../shared/room/runs/lessons.ts';
import { runOrderSchema, SCENARIOS } from '../../../shared/room/runs/scenarios.ts';
import { EXPORT_FORMATS } from '../../formats/recordings/formats.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { chooseFormat, sendExport, sendRecords } from './downloads.ts';

/** Comes before the JSON parser, since a recording is no single JSON value and may be large. */
export function uploadRoutes({ archive }: HostedRoom): Router {
  return Router().post('/recordings', async (request, response) => {
    const name = z.string().max(255).default('The upload').parse(request.query.name);
    response.status(201).json({ id: await archive.adoptRecording(request, name) });
  });
}

export function runRoutes(room: HostedRoom): Router {
  const { archive, ask } = room;
  const store = archive.runs;

  /** The latest run is in memory, and the others are only in the store. */
  async function sendRun(id: string, response: Response): Promise<void> {
    const view = await ask('runView', id);
    if (view) response.json(view);
    else
      response
        .type('json')
        .send(await archive.reading.run('viewJson', { id, path: store.pathOf(id) }));
  }

  return Router()
    .post('/runs', async ({ body }, response) => {
      const schema = body?.scenario === undefined ? runRequestSchema : runOrderSchema;
      response.status(201).json(await room.startRun(schema.parse(body ?? {})));
    })
    .get('/scenarios', async (_request, response) => {
      const audience = await ask('audience');
      const scenarios = SCENARIOS.map(({ name, title, lesson, rules }) => ({
        name,
        title,
        ...rules(audience),
        assumes: lesson?.assumes,
        expectedSlots: lesson && expectedSlots(lesson, audience.nodeCount),
      }));
      response.json({ scenarios });
    })
    .get('/runs', async (_request, response) => {
      response.json({ runs: await store.list(await ask('latestRun')) });
    })
    .get('/runs/:id', ({ params }, response) => sendRun(params.id, response))
    .delete('/runs/:id', async ({ params: { id } }, response) => {
      await ask('forgetRun', id);
      store.remove(id);
      response.json({});
    })
    .post('/runs/:id/stop', async ({ params }, response) => {
      await ask('stopRun', params.id);
      await sendRun(params.id, response);
    })
    .post('/runs/:id/actions', async ({ params, body }, response) => {
      const phase = await ask('act', params.id, hostActionSchema.parse(body));
      if (phase) return void response.json(phase);
      // An id that was never a run's is refused as unknown.
      store.pathOf(params.id);
      throw new Refusal(409, 'That run is over. Start a new one.');
    })
    .get('/runs/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, store.pathOf(id)),
    )
    .get('/runs/:id/twin', async ({ params }, response) => {
      response.type('json').send(await archive.twinJson(params.id));
    })
    .get('/runs/:id/export/:ending', ({ params: { id, ending } }, response) => {
      const { mediaType } = chooseFormat(EXPORT_FORMATS, ending);
      const write = (path: string) => archive.exportRun(id, ending, path);
      return sendExport(response, `${id}.${ending}`, mediaType, write);
    });
}
