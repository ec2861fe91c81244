import { expect, test } from 'vitest';
import { simulate } from '../../../server/library/simulate.ts';
import { BEEP, listenFor } from '../../../shared/beeping/model/action.ts';
import { defineAlgorithm } from '../../../shared/beeping/model/algorithm.ts';

const firstToSpeak = defineAlgorithm({
  name: 'first-to-speak',
  *run(node) {
    node.state = (yield listenFor(4)) ? 'inactive' : 'mis';
    while (node.state === 'mis') yield BEEP;
  },
});

test("the graph's time runs from the last waking, and a node's from its own", () => {
  const [run] = simulate({
    algorithm: firstToSpeak,
    graph: 'path:2',
    wake: '1@10',
    hold: 5,
    perNode: true,
  }).runs;
  expect(run).toMatchObject({
    slots: 4,
    mis: ['0'],
    simulatedSlots: 18,
    beepsPerNode: 5,
    perNode: [
      { decisionSlots: 4, beeps: 10 },
      { decisionSlots: 4, beeps: 0 },
    ],
  });
});

test('a trial that never settles fails, and says what was wrong', () => {
  expect(simulate({ algorithm: firstToSpeak, graph: 'path:3', maxSlots: 30 })).toMatchObject({
    failed: 1,
    slots: { median: null },
    runs: [{ slots: null, simulatedSlots: 30, end: { conflicts: 2, uncovered: 0 } }],
  });
});

test('a trial waits for a late crash, and times the repair', () => {
  const run = { algorithm: 'room', graph: 'clique:5', hold: 10 };
  const [member] = simulate(run).runs[0]!.mis;
  const [repaired] = simulate({ ...run, crash: `${member}@400` }).runs;
  expect(repaired!.mis).not.toContain(member);
  expect(repaired!.slots).toBe(4 * (4 + 3));
});

test("a trial's seed reruns it alone", () => {
  const run = { algorithm: 'room', graph: 'disk:20,0.3', hold: 10 };
  const last = simulate({ ...run, trials: 3 }).runs[2]!;
  expect(simulate({ ...run, seed: last.seed }).runs).toEqual([last]);
});
