import { Router } from 'express';
import { sensingRequestSchema } from '../../../shared/protocol/study-request.ts';
import { findingsOf } from '../../../shared/room/studies/kinds/findings.ts';
import { type LiveStudy, viewOf } from '../../../shared/room/studies/live-study.ts';
import { SENSING_FORMATS } from '../../formats/studies/formats.ts';
import { readSensing } from '../../formats/studies/read.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { chooseFormat, sendDownload, sendRecords } from './downloads.ts';

export function sensingRoutes(state: HostedRoom): Router {
  const store = state.archive.studies;

  /** The latest study is in memory, and the others are only in the store. */
  function inMemory(id: string): LiveStudy | undefined {
    const { latest } = state.room.studies;
    return latest?.id === id ? latest : undefined;
  }
  const open = async (id: string) => inMemory(id)?.sensing ?? readSensing(store.pathOf(id));
  const view = async (id: string) => inMemory(id)?.view ?? viewOf(id, await open(id));

  return Router()
    .post('/sensing', ({ body }, response) => {
      const study = state.room.startStudy(sensingRequestSchema.parse(body ?? {}));
      response.status(201).json(study.view);
    })
    .get('/sensing', async (_request, response) => {
      response.json({ studies: await store.list(state.room.studies.latest?.view) });
    })
    .get('/sensing/:id', async ({ params }, response) => {
      response.json(await view(params.id));
    })
    .post('/sensing/:id/stop', async ({ params }, response) => {
      inMemory(params.id)?.end('stopped');
      response.json(await view(params.id));
    })
    .get('/sensing/:id/findings', async ({ params }, response) => {
      response.json(findingsOf(await open(params.id)));
    })
    .get('/sensing/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, store.pathOf(id)),
    )
    .get('/sensing/:id/export/:ending', async ({ params: { id, ending } }, response) => {
      const { mediaType, write } = chooseFormat(SENSING_FORMATS, ending);
      await sendDownload(response, `${id}.${ending}`, mediaType, [write(await open(id))]);
    });
}
