import { describe, expect, test } from 'vitest';
import { findAlgorithm } from '../../../../shared/beeping/algorithms/registry.ts';
import { SlotLoop } from '../../../../shared/beeping/model/slot-loop.ts';
import { plansFor } from '../../../support/plans.ts';

/**
 * Runs one node for so many slots against a scripted channel, with a coin that always lands the
 * same way. Gives the odds that it asked for, and its action and state in each slot.
 */
function play(name, slots, { hears = (_slot) => false, coin = false, set = {} } = {}) {
  const algorithm = findAlgorithm(name);
  const odds = [];
  const chance = (probability) => odds.push(probability) && coin;
  const [plan] = plansFor({ algorithm: name, set, sizeBound: 4 }, ['0']);
  const loop = new SlotLoop(plan, {
    ...algorithm,
    run: (node, parameters) =>
      algorithm.run(Object.assign(node, { chance, below: () => 0 }), parameters),
  });
  const states = [];
  let actions = '';
  for (let slot = 0; slot < slots; slot++) {
    actions += loop.beeps(slot) ? '!' : '.';
    states.push(loop.state);
    loop.finish(hears(slot));
  }
  return { odds, actions, states };
}

describe('the odds of a bid', () => {
  test.each([
    ['known-size', 8, { set: { c: 1 } }, [16, 16, 8, 8]],
    ['collision-detect', 31, {}, [1, 2, 1, 2, 4]],
    ['wake-on-beep', 25, { set: { c: 1 } }, [1, 2, 1, 2, 4]],
    ['fly', 99, { set: { m: 1 } }, [4, 4, 2, 2, 1, 1]],
    ['feedback', 12, { hears: (slot) => slot === 0 || slot === 2 }, [2, 4, 8, 4, 2, 2]],
  ])('follow the schedule of %s', (name, slots, script, oneIn) => {
    const { odds } = play(name, slots, script);
    expect(odds.slice(0, oneIn.length).map((probability) => 1 / probability)).toEqual(oneIn);
  });
});

describe('room', () => {
  const framesOf = (script) =>
    play('room', 60, script)
      .states.filter((_, slot) => slot % 4 === 1)
      .map((state) => state[0])
      .join('');

  test('a covered node competes only after four frames without a claim', () => {
    expect(framesOf({ hears: (slot) => slot === 0 })).toMatch(/^i{5}c{3}m/);
  });

  test('and stays covered for as long as claims come, whatever it hears between them', () => {
    const hears = (slot) => slot <= 8 && slot % 4 !== 2;
    expect(framesOf({ hears })).toMatch(/^i{7}c{3}m/);
    expect(framesOf({ hears: (slot) => slot === 0 || slot === 3 })).toMatch(/^i{5}c/);
  });

  test.each([
    [3, /^ic{3}m+$/],
    [4, /^ic{3}m{4}i/],
  ])('a member that hears a higher ticket and then %i claims', (claims, frames) => {
    const hears = (slot) => slot === 17 || (slot % 4 === 0 && slot > 17 && slot <= 16 + 4 * claims);
    expect(framesOf({ hears })).toMatch(frames);
  });

  test('only the first ticket is skewed, by a coin tossed until it fails', () => {
    expect(play('room', 12, { coin: true }).actions).toBe('.....!!!...!');
  });
});

test('a member of synchronous-clocks never listens in two competition slots in a row', () => {
  const { actions, states } = play('synchronous-clocks', 30);
  expect(states.slice(7)).toEqual(Array(23).fill('mis'));
  expect([...actions.slice(6)].filter((_, slot) => slot % 3 === 2).join('')).toBe('.!.!.!.!');
});
