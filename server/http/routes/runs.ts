import { type Response, Router } from 'express';
import { z } from 'zod';
import {
  hostActionSchema,
  runRequestSchema,
} from '../../../shared/beeping/records/run-settings.ts';
import { Refusal } from '../../../shared/refusal.ts';
import type { Run } from '../../../shared/room/runs/run.ts';
import { twinOf } from '../../analysis/twin.ts';
import { EXPORT_FORMATS } from '../../formats/recordings/formats.ts';
import { readRecording } from '../../formats/recordings/read.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { chooseFormat, sendDownload, sendRecords } from './downloads.ts';

/** Comes before the JSON parser, since a recording is no single JSON value and may be large. */
export function uploadRoutes({ archive }: HostedRoom): Router {
  return Router().post('/recordings', async (request, response) => {
    const name = z.string().max(255).default('The upload').parse(request.query.name);
    response.status(201).json({ id: await archive.adoptRecording(request, name) });
  });
}

export function runRoutes(state: HostedRoom): Router {
  const { algorithms } = state;
  const store = state.archive.runs;

  /** The latest run is in memory, and the others are only in the store. */
  function inMemory(id: string): Run | undefined {
    const { latest } = state.room.runs;
    return latest?.phase.id === id ? latest : undefined;
  }
  async function sendRun(id: string, response: Response): Promise<void> {
    const run = inMemory(id);
    if (run) response.json(run.view);
    else
      response
        .type('json')
        .send(await state.reading.run('viewJson', { id, path: store.pathOf(id) }));
  }

  return Router()
    .post('/runs', (request, response) => {
      const run = state.room.startRun(runRequestSchema.parse(request.body ?? {}));
      response.status(201).json(run.phase);
    })
    .get('/runs', async (_request, response) => {
      response.json({ runs: await store.list(state.room.runs.latest?.listing) });
    })
    .get('/runs/:id', ({ params }, response) => sendRun(params.id, response))
    .post('/runs/:id/stop', async ({ params }, response) => {
      inMemory(params.id)?.stop();
      await sendRun(params.id, response);
    })
    .post('/runs/:id/actions', ({ params, body }, response) => {
      const run = inMemory(params.id);
      if (!run) {
        // An id that was never a run's is refused as unknown.
        store.pathOf(params.id);
        throw new Refusal(409, 'That run is over. Start a new one.');
      }
      run.act(hostActionSchema.parse(body));
      response.json(run.phase);
    })
    .get('/runs/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, store.pathOf(id)),
    )
    .get('/runs/:id/twin', async ({ params }, response) => {
      response.json(await twinOf(readRecording(store.pathOf(params.id)), algorithms.all));
    })
    .get('/runs/:id/export/:ending', async ({ params: { id, ending } }, response) => {
      const { mediaType, write } = chooseFormat(EXPORT_FORMATS, ending);
      const path = store.pathOf(id);
      // Once the download has begun, damage could only be shown by cutting it off.
      await state.reading.run('listing', { id, path });
      await sendDownload(
        response,
        `${id}.${ending}`,
        mediaType,
        write(readRecording(path), id, algorithms.all),
      );
    });
}
