import { BEEP, LISTEN } from '../model/action.ts';
import { defineAlgorithm, log2 } from '../model/algorithm.ts';
import { announce, awaitStep, ONE_SHOT_STATES, ONE_SHOT_STEPS } from './one-shot.ts';

/** Scott, Jeavons and Xu, PODC 2013. */
export const feedback = defineAlgorithm({
  name: 'feedback',
  title: 'Feedback',
  summary: 'Bid less often after hearing a beep and more often after silence; a lone bid wins.',
  assumes: ['sender-detection', 'slot-number', 'common-start'],
  halts: true,
  expectedSlots: (nodeCount) => 2 + 4 * log2(nodeCount),
  states: ONE_SHOT_STATES,
  steps: {
    bid: 'Bid with probability p; halve p on hearing a beep, or else double it',
    ...ONE_SHOT_STEPS,
  },

  *run(node) {
    yield* awaitStep(node, 2);
    let p = 1 / 2;
    while (true) {
      const bids = node.chance(p);
      const heard = yield bids ? BEEP : LISTEN;
      p = heard ? p / 2 : Math.min(2 * p, 1 / 2);
      if (yield* announce(node, bids && !heard)) return;
    }
  },
});
