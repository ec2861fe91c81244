import express, { Router } from 'express';
import { z } from 'zod';
import { LIMITS } from '../../../shared/limits.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';

const uploadSchema = z.object({
  /** Its ending hints at the format. No file of this name is read. */
  name: z.string().max(255).default('upload'),
  format: z.string().max(40).optional(),
  columns: z.string().max(400).optional(),
  radius: z.coerce.number().positive().optional(),
});

export function graphRoutes({ archive: { reading } }: HostedRoom): Router {
  const rawBody = express.raw({ limit: LIMITS.requestBytes, type: () => true });
  return Router().post('/graphs', rawBody, async ({ query, body = new Uint8Array() }, response) => {
    const { name, ...choices } = uploadSchema.parse(query);
    const options = {
      ...choices,
      limits: { maxNodes: LIMITS.nodes },
      maxBytes: LIMITS.requestBytes,
    };
    response.type('json').send(await reading.run('graphJson', [body, name, options]));
  });
}
