import { BEEP, LISTEN } from '../model/action.ts';
import { defineAlgorithm, log2, sizeBoundFor } from '../model/algorithm.ts';
import { announce, awaitStep, ONE_SHOT_STATES, ONE_SHOT_STEPS } from './one-shot.ts';

/** Afek et al., Science 331 (2011), with the size bound standing in for the degree bound. */
export const fly = defineAlgorithm({
  name: 'fly',
  title: 'Fruit fly',
  summary: 'Bid at rising odds, as the cells of a fly do when they choose which grow a bristle.',
  assumes: ['size-bound', 'sender-detection', 'slot-number', 'common-start'],
  halts: true,
  parameters: {
    m: { description: 'a phase has m log N steps', default: 34, min: 1, max: 1000 },
  },
  expectedSlots: (nodeCount, { m }) => 2 * m * log2(sizeBoundFor(nodeCount)),
  states: ONE_SHOT_STATES,
  steps: {
    bid: 'Bid with a probability that doubles in each phase',
    ...ONE_SHOT_STEPS,
  },

  *run(node, { m }) {
    const logN = log2(node.sizeBound);
    yield* awaitStep(node, 2);
    for (let j = logN; j >= 0; j--) {
      for (let step = 0; step < m * logN; step++) {
        const bids = node.chance(2 ** -j);
        const heard = yield bids ? BEEP : LISTEN;
        if (yield* announce(node, bids && !heard)) return;
      }
    }
  },
});
