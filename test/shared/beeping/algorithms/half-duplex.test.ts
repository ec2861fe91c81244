import { expect, test } from 'vitest';
import { levels } from '../../../../shared/beeping/algorithms/levels.ts';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { neighboursOf } from '../../../../shared/beeping/graph/graph.ts';
import { planNodes } from '../../../../shared/beeping/model/planning.ts';
import { SlotLoop } from '../../../../shared/beeping/model/slot-loop.ts';
import { median } from '../../../../shared/statistics.ts';

const SLOTS = 400;
const SEEDS = Array.from({ length: 30 }, (_, seed) => seed);

/** For each slot, whether the states are an MIS, with one node in `oneIn` half duplex. */
function validity(spec: string, oneIn: number, seed: number, arbitraryStart = false): boolean[] {
  const graph = generateGraph(spec, seed);
  const rules = { algorithm: 'levels', arbitraryStart };
  const plans = planNodes({
    rules,
    algorithm: levels,
    medium: 'acoustic',
    names: graph.names,
    seed,
  });
  const isDeaf = (node: number) => node % oneIn === oneIn - 1;
  const loops = plans.map(
    (plan, node) =>
      new SlotLoop({ ...plan, halfDuplex: isDeaf(node) || undefined }, levels, `${node}`),
  );
  const around = loops.map((_, node) => [...neighboursOf(graph, node)]);
  return Array.from({ length: SLOTS }, (_, slot) => {
    const beeps = loops.map((loop) => loop.beeps(slot));
    for (const [node, loop] of loops.entries()) {
      loop.finish(beeps[node] && isDeaf(node) ? null : around[node].some((other) => beeps[other]));
    }
    return loops.every(({ state }, node) => {
      const covered = around[node].some((other) => loops[other].state === 'mis');
      return state === (covered ? 'inactive' : 'mis');
    });
  });
}

const stableAt = (valid: boolean[]) => valid.lastIndexOf(false) + 1;

test.each([
  ['grid:6x10', 5],
  ['grid:6x10', 1],
  ['clique:12', 1],
  ['pairs:20', 2],
])('on %s with one node in %i half duplex, levels finds an MIS and keeps it', (spec, oneIn) => {
  for (const seed of SEEDS) {
    expect(stableAt(validity(spec, oneIn, seed, seed % 2 === 1))).toBeLessThan(SLOTS / 4);
  }
});

test('one half-duplex node in ten costs a hall no more than two slots', () => {
  const [none, some] = [Infinity, 10].map((oneIn) =>
    median(SEEDS.map((seed) => stableAt(validity('disk:60,0.18', oneIn, seed)))),
  );
  expect(some - none).toBeLessThanOrEqual(2);
});
