import { pipeline } from 'node:stream/promises';
import { Router } from 'express';
import { twinOf } from '../../shared/results/twin.ts';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS } from '../recordings/formats.ts';
import { readRecording } from '../recordings/read.ts';
import { Refusal } from '../refusal.ts';
import type { Venue } from '../venue.ts';

export function resultRoutes({ store }: Venue): Router {
  return Router()
    .get('/runs/:id/twin', async ({ params }, response) => {
      response.json(await twinOf(readRecording(store.pathOf(params.id))));
    })
    .get('/runs/:id/export/:format', async ({ params: { id, format } }, response) => {
      const exporter = EXPORT_FORMATS.get(format);
      if (!exporter)
        throw new Refusal(
          404,
          `There is no format "${format}". Choose from ${EXPORT_FORMAT_NAMES}.`,
        );
      // Once the download has begun, damage could only be shown by cutting it off.
      await store.view(id);
      response.attachment(`${id}.${format}`).type(`${exporter.mediaType}; charset=utf-8`);
      await pipeline(exporter.write(readRecording(store.pathOf(id))), response);
    });
}
