import { expect, onTestFinished, test } from 'vitest';
import {
  BEEP,
  defineAlgorithm,
  LISTEN,
  simulate,
  startSimulatedRoom,
} from '../../../server/index.ts';
import { generateGraph } from '../../../shared/beeping/graph/generators.ts';
import { edgesOf } from '../../../shared/beeping/graph/graph.ts';
import { ChangingGraph } from '../../../shared/beeping/model/changing-graph.ts';

const trialOf = (simulation) => simulate({ hold: 50, ...simulation }).runs[0];

test('an edge between two members breaks the MIS, and the repair is timed from that slot', () => {
  const valid = [];
  const graph = { names: ['a--1', 'b'], edges: [] };
  const onSlot = ({ stableAtSlot }) => valid.push(stableAtSlot !== null);
  const run = trialOf({ algorithm: 'levels', graph, link: 'a--1--b@50', onSlot });
  const mendedSlot = valid.indexOf(true, 50);
  expect(valid.slice(49, 51)).toEqual([true, false]);
  expect(run.mis).toHaveLength(1);
  expect(run.totalSlots).toBe(mendedSlot + 1);
  expect(run.repair).toEqual({
    changes: 1,
    breaks: 1,
    slots: mendedSlot - 50,
    hops: 0,
    validShare: 0,
  });
});

test('the hops go to the furthest node that changes', () => {
  const wave = { algorithm: 'distance', graph: 'ring:12', input: { 0: 1 } };
  // Nodes 1 to 5 must now go the other way round, and 5 is four hops from 1.
  expect(trialOf({ ...wave, unlink: '0--1@32' }).repair).toMatchObject({ breaks: 1, hops: 4 });
  const idle = trialOf({ ...wave, link: '2--10@32' });
  expect(idle.repair).toEqual({ changes: 1, breaks: 0, slots: 0, hops: null, validShare: 1 });
});

test('a change that does nothing, or comes before the first stable slot, is remarked on', () => {
  const ring = { algorithm: 'room', graph: 'ring:9' };
  expect(trialOf({ ...ring, link: '0--1@90' }).notes).toContain(
    '0 and 1 were already linked in slot 90, so nothing changed.',
  );
  expect(trialOf({ ...ring, unlink: '0--1@1' }).notes).toEqual([
    expect.stringContaining('no repair to measure'),
  ]);
});

test.each([
  [{ link: '0-1@5' }, 'NAME--NAME@SLOT'],
  [{ unlink: '0--x@5' }, 'names "x"'],
  [{ link: '3--3@5' }, 'needs two nodes'],
  [{ move: 0.1 }, 'disk graph'],
  [{ moveSlots: 5 }, 'Give their speed'],
  [{ algorithm: 'luby', link: '0--2@5' }, 'cannot follow a graph that changes'],
])('refuses %j', (rules, cause) => {
  expect(() => trialOf({ algorithm: 'room', graph: 'ring:9', ...rules })).toThrow(cause);
});

test('wandering nodes start from the generated graph, keep its density, and come to rest', () => {
  const first = generateGraph('disk:2000,0.03', 3);
  const changing = (move) =>
    new ChangingGraph(first, { rules: { move, moveSlots: 500 }, names: first.names, seed: 3 });
  expect(changing(1e-12).changeAt(1)).toBeUndefined();
  const quick = changing(0.01);
  const late = edgesOf(quick.changeAt(500));
  expect(late).not.toEqual(edgesOf(first));
  expect(late.length / edgesOf(first).length).toBeCloseTo(1, 1);
  expect(quick.changeAt(501)).toBeUndefined();
});

test('the quick loop and the records agree on a wandering graph', () => {
  const wander = { algorithm: 'levels', graph: 'disk:30,0.25', move: 0.002, moveSlots: 200 };
  const run = trialOf(wander);
  expect(run.repair.breaks).toBeGreaterThan(1);
  expect(run.totalSlots).toBeGreaterThan(200);
  expect(trialOf({ ...wander, onSlot() {} })).toEqual(run);
});

test('on a live simulated room, an edge carries beeps from its slot on', async () => {
  const room = await startSimulatedRoom();
  onTestFinished(room.close);
  const algorithm = defineAlgorithm({
    name: 'first-beep',
    problem: { name: 'any', title: 'any', goal: '', check: () => true },
    *run(node) {
      while (node.input) yield BEEP;
      while (!(yield LISTEN));
      node.output = node.age - 1;
    },
  });
  const request = { algorithm, graph: 'path:3', input: { 0: 1 }, link: '0--2@7', unlink: '0--1@0' };
  const { outputs, edges } = await room.run({ ...request, slots: 10 });
  expect(outputs).toEqual({ 0: null, 1: null, 2: 7 });
  expect(edges.map(String)).toEqual(['0,2', '1,2']);
});
