import express, { Router } from 'express';
import { z } from 'zod';
import { edgesOf } from '../../../shared/graph/graph.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { parseGraphFile } from '../../formats/graphs/load.ts';

const uploadSchema = z.object({
  /** Its ending hints at the format. No file of this name is read. */
  name: z.string().max(255).default('upload'),
  format: z.string().max(40).optional(),
  columns: z.string().max(400).optional(),
  radius: z.coerce.number().positive().optional(),
});

export function graphRoutes(): Router {
  const rawBody = express.raw({ limit: LIMITS.requestBytes, type: () => true });
  return Router().post('/graphs', rawBody, (request, response) => {
    const { name, ...options } = uploadSchema.parse(request.query);
    const { graph, format, notes } = parseGraphFile(request.body ?? new Uint8Array(), name, {
      ...options,
      limits: { maxNodes: LIMITS.nodes },
      maxBytes: LIMITS.requestBytes,
    });
    response.json({ names: graph.names, edges: edgesOf(graph), format, notes });
  });
}
