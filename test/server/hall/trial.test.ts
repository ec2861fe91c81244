import { expect, test } from 'vitest';
import { simulate } from '../../../server/library/simulate.ts';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { trialIn } from '../../support/modelled-rooms.ts';

const room = { devices: 5, widthM: 4, depthM: 3, rt60S: 0.2, seed: 3 };
const limits = { hold: 4, maxSlots: 100 };

test.each([
  ['room', undefined, 1],
  ['collision-detect', undefined, 1],
  ['collision-detect', 'ring:5', 2],
  ['levels', 'ring:5', 2],
  ['levels', 'near:4', 1],
])('%s on overlay %s elects %i by sound', async (algorithm, overlay, members) => {
  const { slots, mis, channel } = await trialIn(room, { algorithm, overlay, ...limits }, 1);
  expect(slots).not.toBeNull();
  expect(mis).toHaveLength(members);
  expect(channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});

test.each(['beep', '4@50'])('the wake-ups of %s are timed as on the ideal medium', async (wake) => {
  const rules = { algorithm: 'collision-detect', wake, hold: 3, maxSlots: 100 };
  const overlay = generateGraph('path:5', 1);
  const { slots } = await trialIn(room, { ...rules, overlay }, 1);
  expect(slots).toBe(simulate({ ...rules, graph: overlay }).runs[0].slots);
});

test('devices that have crashed are not counted as listeners', async () => {
  const rules = { algorithm: 'room', crash: '80%@0', ...limits };
  const { slots, channel } = await trialIn(room, rules, 1);
  expect(channel.listened).toBeLessThan(slots + limits.hold);
});

test('at a short reach in open air, the referee finds the causes of the wrong slots', async () => {
  const hall = { devices: 12, rt60S: 0.3, reach: 0.2, seed: 1 };
  const rules = { algorithm: 'room', hold: 30, maxSlots: 30 };
  const { channel } = await trialIn(hall, rules, 1);
  const { marginalLink, farSenders, plain } = channel.causes;
  expect(marginalLink + farSenders + plain).toBe(channel.missed + channel.falseAlarms);
  expect(Math.min(marginalLink, farSenders)).toBeGreaterThan(plain);
});
