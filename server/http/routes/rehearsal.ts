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

export function rehearsalRoutes(state: HostedRoom): Router {
  return Router()
    .put('/rehearsal', async ({ body }, response) => {
      const { phones, seed = randomInt(1e6) } = rehearsalSchema.parse(body ?? {});
      state.rehearse({ devices: phones, network: 'venue' }, seed);
      response.json(await state.view());
    })
    .delete('/rehearsal', async (_request, response) => {
      state.endRehearsal();
      response.json(await state.view());
    })
    .post('/rehearsal/events', async ({ body }, response) => {
      const { event } = eventSchema.parse(body ?? {});
      const { rehearsal } = state;
      if (!rehearsal) throw new Refusal(409, 'No rehearsal is on. PUT /rehearsal starts one.');
      if (event === 'latecomer') rehearsal.sendLatecomer();
      else rehearsal.causeMishap();
      response.json(await state.view());
    });
}
