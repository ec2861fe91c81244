import { Router } from 'express';
import { sensingRequestSchema } from '../../../shared/protocol/study-request.ts';
import { SENSING_FORMATS } from '../../formats/studies/formats.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { chooseFormat, sendExport, sendRecords } from './downloads.ts';

export function sensingRoutes({ archive, ask }: HostedRoom): Router {
  const { studies: store, reading } = archive;
  // The latest study is in memory, and the others are only in the store.
  const studyOf = async (id: string) => (await ask('sensing', id)) ?? store.pathOf(id);
  const view = async (id: string) =>
    (await ask('studyView', id)) ?? reading.run('studyView', { id, path: store.pathOf(id) });

  return Router()
    .post('/sensing', async ({ body }, response) => {
      response.status(201).json(await ask('startStudy', sensingRequestSchema.parse(body ?? {})));
    })
    .get('/sensing', async (_request, response) => {
      response.json({ studies: await store.list(await ask('latestStudy')) });
    })
    .get('/sensing/:id', async ({ params }, response) => {
      response.json(await view(params.id));
    })
    .delete('/sensing/:id', async ({ params: { id } }, response) => {
      await ask('forgetStudy', id);
      store.remove(id);
      response.json({});
    })
    .post('/sensing/:id/stop', async ({ params }, response) => {
      await ask('stopStudy', params.id);
      response.json(await view(params.id));
    })
    .get('/sensing/:id/findings', async ({ params }, response) => {
      response.type('json').send(await reading.run('findingsJson', await studyOf(params.id)));
    })
    .get('/sensing/:id/recording', ({ params: { id } }, response) =>
      sendRecords(response, id, store.pathOf(id)),
    )
    .get('/sensing/:id/export/:ending', async ({ params: { id, ending } }, response) => {
      const { mediaType } = chooseFormat(SENSING_FORMATS, ending);
      const study = await studyOf(id);
      const write = (path: string) => reading.run('exportStudy', study, ending, path);
      await sendExport(response, `${id}.${ending}`, mediaType, write);
    });
}
