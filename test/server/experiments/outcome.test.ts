import { expect, onTestFinished, test } from 'vitest';
import { scoreRecording } from '../../../server/experiments/outcome.ts';
import { simulate } from '../../../server/library/simulate.ts';
import { openRoom } from '../../support/room.ts';

test.each([{ wake: 'beep' }, { wake: 'staggered:9', repeat: 3 }])(
  'a live trial with %j is timed as on the ideal medium',
  async (adversary) => {
    const room = await openRoom();
    onTestFinished(room.close);
    const rules = { algorithm: 'collision-detect', graph: 'path:5', seed: 1, ...adversary };
    const [ideal] = simulate({ ...rules, hold: 3 }).runs;
    const slots = ideal.simulatedSlots;
    const run = await room.start({ ...rules, medium: 'simulated', slots, slotMs: 1 });
    await expect.poll(run.view).toMatchObject({ status: 'finished' });
    expect((await scoreRecording(await run.records(), 3)).trial).toMatchObject(ideal);
  },
);
