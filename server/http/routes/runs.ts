import { Router } from 'express';
import { z } from 'zod';
import { twinOf } from '../../../shared/analysis/twin.ts';
import { hostActionSchema, runRequestSchema } from '../../../shared/protocol/run-settings.ts';
import { EXPORT_FORMATS } from '../../formats/recordings/formats.ts';
import { digestOf, readRecording } from '../../formats/recordings/read.ts';
import type { ServerState } from '../../room/server-state.ts';
import { chooseFormat, sendDownload, sendRecords } from './downloads.ts';

/** Comes before the JSON parser, since a recording is no single JSON value and may be large. */
export function uploadRoutes({ runs }: ServerState): Router {
  return Router().post('/recordings', async (request, response) => {
    const name = z.string().max(255).default('The upload').parse(request.query.name);
    response.status(201).json({ id: await runs.adopt(request, name) });
  });
}

export function runRoutes({ lobby, runs, studies }: ServerState): Router {
  const { store } = runs;
  return Router()
    .post('/runs', (request, response) => {
      studies.requireIdle('A run');
      response.status(201).json(runs.start(runRequestSchema.parse(request.body ?? {})).phase);
    })
    .get('/runs', async (_request, response) => {
      response.json({ runs: await runs.list() });
    })
    .get('/runs/:id', async ({ params }, response) => {
      response.json(await runs.view(params.id));
    })
    .post('/runs/:id/stop', async ({ params }, response) => {
      if (runs.latest?.phase.id === params.id) runs.latest.stop();
      response.json(await runs.view(params.id));
    })
    .post('/runs/:id/actions', ({ params, body }, response) => {
      const run = runs.live(params.id);
      run.act(hostActionSchema.parse(body));
      response.json(run.phase);
    })
    .get('/runs/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, store.pathOf(id)),
    )
    .get('/runs/:id/twin', async ({ params }, response) => {
      response.json(await twinOf(readRecording(store.pathOf(params.id)), lobby.algorithms.all));
    })
    .get('/runs/:id/export/:ending', async ({ params: { id, ending } }, response) => {
      const { mediaType, write } = chooseFormat(EXPORT_FORMATS, ending);
      const path = store.pathOf(id);
      // Once the download has begun, damage could only be shown by cutting it off.
      await digestOf(path);
      await sendDownload(
        response,
        `${id}.${ending}`,
        mediaType,
        write(readRecording(path), id, lobby.algorithms.all),
      );
    });
}
