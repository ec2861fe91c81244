import { BEEP, LISTEN, listenUpTo } from '../model/action.ts';
import { defineAlgorithm, log2 } from '../model/algorithm.ts';
import { ONE_SHOT_STATES, ONE_SHOT_STEPS } from './one-shot.ts';

/** Algorithm 2 of Afek et al. Each exchange takes three slots, as neighbours may be one apart. */
export const collisionDetect = defineAlgorithm({
  name: 'collision-detect',
  title: 'Algorithm 2: collision detection',
  summary: 'Bid at ever lower odds; whoever bids alone announces it, and its neighbours retire.',
  assumes: ['wake-on-beep', 'sender-detection'],
  halts: true,
  expectedSlots: (nodeCount) => 20 + 4 * log2(nodeCount) ** 2,
  states: ONE_SHOT_STATES,
  steps: {
    wake: 'On waking, beep to wake the neighbours, and wait a slot',
    bid: 'Exchange 1: bid with probability 1/2^i, and listen for rivals',
    announce: 'Exchange 2: a lone bidder beeps, and the rest listen',
    done: ONE_SHOT_STEPS.done,
  },

  *run(node) {
    node.step = 'wake';
    yield BEEP;
    yield LISTEN;
    for (let x = 1; ; x++) {
      for (let i = 0; i <= x; i++) {
        node.step = 'bid';
        const bids = node.chance(2 ** -i);
        const before = yield LISTEN;
        const during = yield bids ? BEEP : LISTEN;
        const after = yield LISTEN;

        node.step = 'announce';
        // The paper halts only after the inner loop, which lets a winner's neighbour win too.
        if (bids && !before && !during && !after) {
          yield LISTEN;
          yield BEEP;
          node.state = 'mis';
          node.step = 'done';
          return;
        }
        if (yield listenUpTo(3)) {
          node.state = 'inactive';
          node.step = 'done';
          return;
        }
      }
    }
  },
});
