import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../../../server/library/simulate.ts';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { neighboursOf } from '../../../../shared/beeping/graph/graph.ts';

const forMis = algorithms.filter(({ problem }) => !problem);

test.each(forMis)('$name elects an MIS on random graphs and schedules', (algorithm) => {
  const together = algorithm.assumes.includes('common-start');
  const repairs = !algorithm.halts && !algorithm.assumes.includes('wake-on-beep');
  const event = fc.tuple(fc.nat(60), fc.nat(200)).map(([percent, slot]) => `${percent}%@${slot}`);
  const rules = fc.record({
    seed: fc.nat(),
    wake: together ? fc.constant('together') : fc.nat(80).map((slots) => `staggered:${slots}`),
    crash: algorithm.halts ? fc.constant(undefined) : fc.option(event, { nil: undefined }),
    join: repairs ? fc.option(event, { nil: undefined }) : fc.constant(undefined),
    arbitraryStart: algorithm.selfStabilizing ? fc.boolean() : fc.constant(false),
    repeat: fc.constantFrom(1, 1, 3),
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(10), rules, (nodes, tenths, rules) => {
      const graph = generateGraph(`gnp:${nodes},${tenths / 10}`, rules.seed);
      // Luby's ties are final, so it gets enough bits never to tie.
      const set = algorithm.name === 'luby' ? { c: 10 } : undefined;
      const [run] = simulate({ ...rules, algorithm, graph, set, hold: 50, perNode: true }).runs;
      const states = run!.perNode!.map(({ state }) => state);
      states.forEach((state, node) => {
        const covered = neighboursOf(graph, node).some((other) => states[other] === 'mis');
        if (state !== 'away') expect(state).toBe(covered ? 'inactive' : 'mis');
      });
    }),
    { seed: 1, numRuns: 40 },
  );
});

describe('known-size', () => {
  test('a member is never silent for three slots, so the shortest wait still holds', () => {
    const run = { algorithm: 'known-size', graph: 'clique:2', sizeBound: 4, set: { c: 1 } };
    expect(simulate({ ...run, trials: 20, hold: 500 }).failed).toBe(0);
  });

  test('a size bound that is no power of two is rounded up', () => {
    const run = { algorithm: 'known-size', graph: 'clique:1', sizeBound: 63, hold: 1 };
    expect(simulate(run).slots.median).toBe(2 * 3 * 6 ** 2);
  });

  test('the early stop keeps the MIS and ends all beeping', () => {
    const run = { algorithm: 'known-size', graph: 'ring:12', set: { stop: 2 }, trials: 20 };
    expect(simulate(run).failed).toBe(0);
    const lateCrash = { ...run, trials: 1, experiment: true, hold: 1 };
    const beepsBy = (slot: number) =>
      simulate({ ...lateCrash, crash: `100%@${slot}`, maxSlots: 1 }).runs[0].beepsPerNode;
    expect(beepsBy(2 * 3 * 4 ** 3)).toBeGreaterThan(beepsBy(300));
    expect(beepsBy(2000)).toBe(beepsBy(2 * 3 * 4 ** 3));
  });
});

describe('collision-detect', () => {
  const run = {
    algorithm: 'collision-detect',
    graph: 'disk:40,0.3',
    wake: 'staggered',
    trials: 40,
    hold: 20,
    maxSlots: 400,
  };

  test('never has a conflict, even when neighbours wake a slot apart', () => {
    expect(simulate(run)).toMatchObject({ failed: 0, withConflict: 0 });
  });

  test.each(['sender-detection', 'wake-on-beep'] as const)('fails without %s', (withheld) => {
    expect(
      simulate({ ...run, trials: 10, without: [withheld], experiment: true }).failed,
    ).toBeGreaterThan(7);
  });
});

test('wake-on-beep keeps a stable MIS, even with short patterns and staggered neighbours', () => {
  const run = { algorithm: 'wake-on-beep', graph: 'grid:6x6', wake: 'staggered', set: { c: 2 } };
  expect(simulate({ ...run, trials: 20, hold: 300 })).toMatchObject({ failed: 0, relapsed: 0 });
});

test('a cap on k lets synchronous-clocks keep up with noise', () => {
  const run = {
    algorithm: 'synchronous-clocks',
    graph: 'clique:10',
    falseAlarm: 0.02,
    trials: 5,
    hold: 4000,
    maxSlots: 4000,
  };
  expect(simulate({ ...run, set: { cap: 24 } }).validShare).toBeGreaterThan(0.7);
  expect(simulate(run).validShare).toBeLessThan(0.4);
});

test('room keeps a valid MIS through 1% errors, where known-size does not', () => {
  const run = {
    graph: 'clique:30',
    miss: 0.01,
    falseAlarm: 0.01,
    trials: 3,
    hold: 3000,
    maxSlots: 3000,
  };
  expect(simulate({ ...run, algorithm: 'room' }).validShare).toBeGreaterThan(0.98);
  expect(simulate({ ...run, algorithm: 'known-size' }).validShare).toBeLessThan(0.7);
  expect(simulate({ ...run, algorithm: 'known-size', repeat: 5, trials: 1 }).failed).toBe(0);
});
