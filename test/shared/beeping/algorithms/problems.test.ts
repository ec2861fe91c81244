import { expect, test } from 'vitest';
import {
  BEEP,
  defineAlgorithm,
  defineProblem,
  LISTEN,
  simulate,
} from '../../../../server/index.ts';
import { recordTrial } from '../../../../server/simulator/trial.ts';
import { algorithms } from '../../../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { edgesOf } from '../../../../shared/beeping/graph/graph.ts';

test.each([
  ['colours', 'clique:30', 223],
  ['colours', 'ring:30', 43],
  ['waves', 'clique:30', 14],
  ['waves', 'ring:30', 173],
])(
  '%s on %s takes a median near the %i slots of an independent simulation',
  (algorithm, graph, slots) => {
    const { slots: measured } = simulate({ algorithm, graph, trials: 200, hold: 1 });
    expect(Math.abs(Math.log(measured.median / slots))).toBeLessThan(0.25);
  },
);

test('colours gives neighbours different colours, and mends them after a late join', () => {
  const graph = generateGraph('disk:60,0.2', 2);
  const [{ outputs }] = simulate({ algorithm: 'colours', graph, join: '30%@100', hold: 64 }).runs;
  expect(Object.values(outputs).every(Number.isInteger)).toBe(true);
  expect(edgesOf(graph).filter(([a, b]) => outputs[a] === outputs[b])).toEqual([]);
});

test.each([2, 3, 32])('%i colours are enough for a clique of as many nodes', (count) => {
  const run = { algorithm: 'colours', graph: `clique:${count}`, set: { count }, hold: 1 };
  expect(simulate({ ...run, trials: 50 }).failed).toBe(0);
});

test('too few colours fail, and do not throw', () => {
  const run = { algorithm: 'colours', graph: 'clique:5', set: { count: 3 }, maxSlots: 200 };
  expect(simulate(run).failed).toBe(1);
});

test('waves leaves one leader in each component, and an error can leave none', () => {
  const [{ outputs }] = simulate({ algorithm: 'waves', graph: 'pairs:10', hold: 20 }).runs;
  expect(Object.values(outputs).filter((output) => output === 'leader')).toHaveLength(5);
  const noisy = { algorithm: 'waves', graph: 'ring:10', falseAlarm: 0.05, maxSlots: 500 };
  expect(new Set(Object.values(simulate(noisy).runs[0].outputs))).toEqual(new Set(['follower']));
});

const flood = (check) =>
  defineAlgorithm({
    name: 'flood',
    problem: defineProblem({ name: 'informed', check }),
    parameters: { p: { description: 'the chance to start', default: 0.5, min: 0, max: 1 } },
    *run(node, { p }) {
      while (!node.chance(p) && !(yield LISTEN));
      node.output = true;
      yield BEEP;
    },
  });

test("one's own problem is checked on the nodes that are present, with a fraction as a parameter", () => {
  const seen = [];
  const algorithm = flood((outputs, edges) => {
    seen.push([outputs.length, edges.length]);
    return outputs.every(Boolean);
  });
  const run = { algorithm, graph: 'path:4', crash: '1@0', set: { p: 0.25 }, hold: 5 };
  expect(simulate(run).runs[0].outputs).toEqual({ 0: true, 1: null, 2: true, 3: true });
  expect(seen.at(-1)).toEqual([3, 1]);
  expect(() => simulate({ ...run, set: { p: 1.5 } })).toThrow('a number from 0 to 1, not 1.5');
});

test.each([undefined, 'yes', { unsolved: [9] }])('a check that returns %j is refused', (answer) => {
  const run = { algorithm: flood(() => answer), graph: 'path:4' };
  expect(() => simulate(run)).toThrow('must return true, false, or');
});

test.each(algorithms)('$name comes to each of its steps, and is always at one', (algorithm) => {
  const digits = new Set();
  const settings = { algorithm: algorithm.name, hold: 40, input: { 0: 1 } };
  recordTrial({ graph: generateGraph('gnp:40,0.4', 1), algorithm, settings, seed: 1 }, (record) => {
    if (record.type === 'slot') for (const digit of record.steps) digits.add(digit);
  });
  expect([...digits].sort()).toEqual(Object.keys(Object.keys(algorithm.steps)));
});
