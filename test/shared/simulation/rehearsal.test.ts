import { expect, test } from 'vitest';
import { generateGraph } from '../../../shared/graph/generators.ts';
import { rehearse } from '../../../shared/simulation/room-model/rehearsal.ts';
import { ModelledRoom } from '../../../shared/simulation/room-model/room.ts';

const room = new ModelledRoom({ devices: 5, widthM: 4, depthM: 3, rt60S: 0.2, seed: 3 });
const calibration = await room.calibrate();
const limits = { hold: 4, maxSlots: 100 };

test.each([
  ['room', undefined, 1],
  ['collision-detect', undefined, 1],
  ['collision-detect', 'ring:5', 2],
])('%s on overlay %s elects %i by sound', async (algorithm, graph, members) => {
  const overlay = graph && generateGraph(graph, 1);
  const { slots, mis, channel } = await rehearse(
    room,
    calibration,
    { algorithm, overlay, ...limits },
    1,
  );
  expect(slots).not.toBeNull();
  expect(mis).toHaveLength(members);
  expect(channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});
