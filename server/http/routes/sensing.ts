import { Router } from 'express';
import { sensingRequestSchema } from '../../../shared/protocol/study-request.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { findingsOf } from '../../../shared/studies/findings.ts';
import { SENSING_FORMATS } from '../../formats/studies/formats.ts';
import type { ServerState } from '../../room/server-state.ts';
import { chooseFormat, sendDownload, sendRecords } from './downloads.ts';

export function sensingRoutes({ studies, runs }: ServerState): Router {
  return Router()
    .post('/sensing', ({ body }, response) => {
      const request = sensingRequestSchema.parse(body ?? {});
      if (runs.latest && !runs.latest.over) {
        throw new Refusal(409, 'A study needs the nodes to itself. Stop the run first.');
      }
      response.status(201).json(studies.start(request));
    })
    .get('/sensing', async (_request, response) => {
      response.json({ studies: await studies.list() });
    })
    .get('/sensing/:id', async ({ params }, response) => {
      response.json(await studies.view(params.id));
    })
    .post('/sensing/:id/stop', async ({ params }, response) => {
      if (studies.latest?.id === params.id) studies.latest.end('stopped');
      response.json(await studies.view(params.id));
    })
    .get('/sensing/:id/findings', async ({ params }, response) => {
      response.json(findingsOf(await studies.open(params.id)));
    })
    .get('/sensing/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, studies.store.pathOf(id)),
    )
    .get('/sensing/:id/export/:ending', async ({ params: { id, ending } }, response) => {
      const { mediaType, write } = chooseFormat(SENSING_FORMATS, ending);
      await sendDownload(response, `${id}.${ending}`, mediaType, [write(await studies.open(id))]);
    });
}
