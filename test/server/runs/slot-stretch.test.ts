import { expect, test } from 'vitest';
import { SlotStretch } from '../../../server/runs/slot-stretch.ts';

function extraAfterSkips(slots) {
  const stretch = new SlotStretch();
  for (const slot of slots) stretch.notice([{ slot, action: 'skipped' }], slot + 4);
  return stretch.extraMs;
}

test.each([
  ['lone late beeps change nothing', [5, 50], 0],
  ['late beeps close together lengthen the slot', [5, 7], 60],
  ['those from before the change takes hold do not count again', [5, 7, 8, 9, 10], 60],
  ['the slot grows again if that was not enough', [5, 7, 11], 120],
  ['no node can stretch it without limit', [...Array(1000).keys()], 360],
])('%s', (_, slots, extraMs) => {
  expect(extraAfterSkips(slots)).toBe(extraMs);
});
