import express, { type ErrorRequestHandler, Router } from 'express';
import { ZodError } from 'zod';
import { InputError } from '../../../shared/input-error.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { Refusal } from '../../../shared/refusal.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';
import { isSecret } from '../../state/keys.ts';
import { graphRoutes } from './graphs.ts';
import { rehearsalRoutes } from './rehearsal.ts';
import { roomRoutes } from './room.ts';
import { runRoutes, uploadRoutes } from './runs.ts';
import { sensingRoutes } from './sensing.ts';

export function api(state: HostedRoom): Router {
  return Router()
    .use((request, response, next) => {
      response.set('Cache-Control', 'no-store');
      if (isSecret(request.get('Authorization')?.replace(/^Bearer +/i, ''), state.keys.hostKey)) {
        return next();
      }
      throw new Refusal(
        401,
        'Send the host key that the server printed, as "Authorization: Bearer KEY".',
      );
    })
    .use(graphRoutes(state), uploadRoutes(state))
    .use(express.json({ limit: LIMITS.requestBytes, type: () => true }))
    .use(roomRoutes(state), runRoutes(state), sensingRoutes(state), rehearsalRoutes(state))
    .use((request) => {
      throw new Refusal(404, `There is no route ${request.method} ${request.path}.`);
    });
}

export const answerError: ErrorRequestHandler = (error, _request, response, next) => {
  if (response.headersSent) return next(error);
  const [status, message] = explain(error);
  response.status(status).json({ error: message });
};

function explain(error: Error & { status?: number; type?: string }): [number, string] {
  if (error instanceof ZodError) {
    const faults = error.issues
      .slice(0, 5)
      .map(({ path, message }) => `${path.join('.') || 'body'}: ${message}`);
    return [400, `${faults.join('; ')}.`];
  }
  if (error instanceof InputError) return [400, error.message];
  if (error.type === 'entity.parse.failed') return [400, `The body is not JSON: ${error.message}.`];
  if (error.type === 'entity.too.large') {
    return [413, `The body is over ${LIMITS.requestBytes} bytes.`];
  }
  if (error.status && error.status < 500) return [error.status, error.message];
  return [500, `The server failed: ${error.message}`];
}
