import { expect, test } from 'vitest';
import { processClock } from '../../../server/runtime/clock.ts';

test('long work that is started together, and what follows it, never share a turn of the event loop', async () => {
  const turns = [];
  let turn = 0;
  let counter = setImmediate(function count() {
    turn++;
    counter = setImmediate(count);
  });
  function* work(name) {
    turns.push(turn);
    yield;
    return name;
  }
  async function workAndUse(name) {
    const result = await processClock.compute(work(name));
    turns.push(turn);
    return result;
  }

  const results = await Promise.all(['a', 'b', 'c'].map(workAndUse));
  clearImmediate(counter);

  expect(results).toEqual(['a', 'b', 'c']);
  expect(turns).not.toContain(0);
  expect(new Set(turns).size).toBe(6);
});
