import { expect, test } from 'vitest';
import { scenarios } from '../../../server/simulator/lower-bounds.ts';

const measure = (name: string, k: number, trials: number) =>
  scenarios.find((scenario) => scenario.name === name)!.measure(k, 1, trials);

test('cliques that wake in turn delay the first member', () => {
  const { nodes, effect, control } = measure('delay', 8, 9);
  expect(nodes).toBe(920);
  expect(effect).toBeGreaterThanOrEqual(control + 3);
});

test('a train of wake-up beeps fools only deaf sleepers', () => {
  expect(measure('wrong-decision', 20, 5)).toEqual({ nodes: 40, effect: 100, control: 0 });
});

test('more pairs slow the whole graph, but not a node', () => {
  const [few, many] = [measure('pairs', 4, 60), measure('pairs', 64, 60)];
  expect(many.effect).toBeGreaterThan(few.effect + 6);
  expect(Math.abs(many.control - few.control)).toBeLessThan(1);
});
