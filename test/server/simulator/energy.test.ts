import { expect, test } from 'vitest';
import {
  algorithms,
  awaitSilence,
  BEEP,
  defineAlgorithm,
  LISTEN,
  listenAfter,
  listenFor,
  listenUpTo,
  simulate,
  sleepFor,
} from '../../../server/index.ts';

const RECORDED = { onSlot() {} };

test.each([
  ['the quick loop', {}, 1],
  ['records', RECORDED, 1],
  ['the quick loop, with repeats', { repeat: 3 }, 3],
  ['records, with repeats', { repeat: 3, ...RECORDED }, 3],
])('by %s, a node listens only in the slots that it heeds', (_, options, repeat) => {
  const algorithm = defineAlgorithm({
    name: 'each-action',
    *run(node) {
      yield* [
        BEEP,
        LISTEN,
        listenFor(3),
        listenUpTo(4),
        listenAfter(5),
        awaitSilence(2),
        sleepFor(7),
      ];
      node.state = 'mis';
    },
  });
  const [run] = simulate({ algorithm, graph: 'path:1', hold: 5, ...options }).runs;
  expect(run).toMatchObject({
    totalSlots: repeat * (1 + 1 + 3 + 4 + 6 + 3 + 7),
    beepsPerNode: repeat,
    listensPerNode: repeat * (1 + 3 + 4 + 1 + 1),
  });
});

test('a sleeping node hears nothing, not even in its last slot', () => {
  const answers = [];
  const algorithm = defineAlgorithm({
    name: 'sleeper',
    *run(node) {
      if (node.age === 0 && answers.push('woke') === 1) while (true) yield BEEP;
      answers.push(yield sleepFor(3), yield LISTEN);
    },
  });
  simulate({ algorithm, graph: 'path:2', maxSlots: 10 });
  expect(answers).toEqual(['woke', 'woke', false, true]);
});

test.each(algorithms)(
  '$name has the same figures in the quick loop and from its records',
  (algorithm) => {
    const settings = {
      algorithm,
      graph: 'disk:12,0.4',
      hold: 10,
      maxSlots: 600,
      perNode: true,
      experiment: true,
    };
    const adversary = { wake: 'staggered:9', crash: '3@20,member@45', trials: 3 };
    const { runs } = simulate({ ...settings, ...adversary });
    expect(simulate({ ...settings, ...adversary, ...RECORDED }).runs).toEqual(runs);
  },
);

test('a wave that wakes each node takes one slot from the last waking, and thirty in all', () => {
  const algorithm = defineAlgorithm({
    name: 'wave',
    assumes: ['wake-on-beep'],
    problem: {
      name: 'woken',
      title: 'woken',
      goal: '',
      check: (outputs) => !outputs.includes(null),
    },
    *run(node) {
      node.output = 1;
      yield BEEP;
    },
  });
  const [run] = simulate({ algorithm, graph: 'path:30', wake: 'beep:0' }).runs;
  expect(run).toMatchObject({ slots: 1, totalSlots: 30, beepsPerNode: 1, listensPerNode: 0 });
});
