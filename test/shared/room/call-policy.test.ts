import { expect, test } from 'vitest';
import { CallPolicy } from '../../../shared/room/runs/call-policy.ts';

test('short calls wait for the first election, but not for a later repair', () => {
  const policy = new CallPolicy({ nowMs: () => 0 });
  const allowed = [null, null, 2, 2, null, null].map((stableAtSlot, slot) => {
    policy.noteSlot({ slot, verdict: { stableAtSlot } });
    return policy.allowsCall;
  });
  expect(allowed).toEqual([false, false, false, true, true, true]);
});
