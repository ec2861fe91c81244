import { expect, test } from 'vitest';
import { Timeline } from '../../../client/dashboard/state/timeline.ts';

test('a slot keeps the names that its nodes had, and only the latest slots are kept', () => {
  const timeline = new Timeline({ rules: { algorithm: 'room' } }, 2);
  for (const [slot, name] of ['Ada', 'Bo', 'Cy'].entries()) {
    timeline.add({ type: 'node', seat: 0, name });
    timeline.add({ type: 'slot', slot, states: 'm', verdict: { conflicts: [], uncovered: [] } });
  }
  expect(timeline.slots.map(({ roster }) => roster.nodes[0].name)).toEqual(['Bo', 'Cy']);
});
