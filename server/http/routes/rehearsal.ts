import { randomInt } from 'node:crypto';
import { Router } from 'express';
import { z } from 'zod';
import { seedSchema } from '../../../shared/beeping/records/run-settings.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { MAX_LANES } from '../../../shared/sound/beep/signal-plan.ts';
import type { HostedRoom } from '../../state/hosted-room.ts';

const rehearsalSchema = z.strictObject({
  phones: z.int().min(1).max(MAX_LANES),
  seed: seedSchema.optional(),
});
const eventSchema = z.strictObject({ event: z.enum(['latecomer', 'mishap']) });

export function rehearsalRoutes(room: HostedRoom): Router {
  return Router()
    .put('/rehearsal', async ({ body }, response) => {
      const { phones, seed = randomInt(1e6) } = rehearsalSchema.parse(body ?? {});
      await room.rehearse({ devices: phones, network: 'venue' }, seed);
      response.json(await room.view());
    })
    .delete('/rehearsal', async (_request, response) => {
      await room.endRehearsal();
      response.json(await room.view());
    })
    .post('/rehearsal/events', async ({ body }, response) => {
      const { event } = eventSchema.parse(body ?? {});
      const { rehearsal } = room;
      if (!rehearsal)
        throw new Refusal(409, 'No rehearsal is on. PUT /rehearsal starts one.', {
          kind: 'gone',
          what: 'rehearsal',
        });
      await rehearsal.ask(event === 'latecomer' ? 'sendLatecomer' : 'causeMishap');
      response.json(await room.view());
    });
}
