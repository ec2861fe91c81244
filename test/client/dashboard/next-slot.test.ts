import { expect, onTestFinished, test } from 'vitest';
import { slotFor } from '../../../client/dashboard/state/next-slot.ts';
import { findAlgorithm } from '../../../shared/beeping/algorithms/registry.ts';
import { openRoom, readyNode } from '../../support/room.ts';

test.each([
  ['room', undefined],
  ['collision-detect', undefined],
  ['room', 'path:2'],
])('the dashboard foresees the slot of %s on graph %s', async (algorithm, graph) => {
  const room = await openRoom();
  onTestFinished(room.close);
  for (const name of ['a', 'b']) {
    onTestFinished((await readyNode(room.joinUrl, name, { hearsAll: true })).close);
  }
  const view = await room.call('POST', '/room/roll-call');
  const run = await room.start({ algorithm, graph });
  const { slotMs } = slotFor(view, findAlgorithm(algorithm), graph !== undefined);
  await expect.poll(run.view).toMatchObject({ status: 'running', slotMs });
});
