import { BEEP, LISTEN } from '../model/action.ts';
import { type AlgorithmState, defineAlgorithm, log2 } from '../model/algorithm.ts';

/** Algorithm 4 of Afek et al. Slots take turns to carry restart, membership and competition bits. */
export const synchronousClocks = defineAlgorithm({
  name: 'synchronous-clocks',
  title: 'Algorithm 4: synchronous clocks',
  summary: 'Compete with random bits for k slots at a time, and double k after each collision.',
  assumes: ['slot-number'],
  parameters: {
    k: { description: 'slots in the first period', default: 6, min: 3, max: 3072, multipleOf: 3 },
    cap: { description: 'k never doubles past this (0: no cap)', default: 0, min: 0, max: 1e6 },
  },
  expectedSlots: (nodeCount, { k }) => Math.max(2 * k, 24 * log2(nodeCount + 1)),
  states: {
    inactive: 'Your phone beeps to keep time with its neighbours, but is not in the contest.',
    mis: 'Your phone won, and beeps to keep its neighbours out of the contest.',
  },
  steps: {
    restart: 't mod 3 = 0: beep, but listen when k divides t, and advance on silence',
    members: 't mod 3 = 1: members beep, and whoever hears one is inactive',
    compete: 't mod 3 = 2: competitors beep random bits, and give way on hearing one',
    defend: 't mod 3 = 2: members beep random bits, and double k on hearing one',
  },

  *run(node, { k, cap }) {
    let level: AlgorithmState = 'inactive';
    let next: boolean = node.chance(1 / 2);
    node.state = level;
    while (true) {
      const turn = node.slot % 3;
      let collided = false;
      if (turn === 0) {
        node.step = 'restart';
        if (node.slot % k !== 0) yield BEEP;
        else if (yield LISTEN) collided = true;
        else level = level === 'inactive' ? 'competing' : 'mis';
      } else if (turn === 1) {
        node.step = 'members';
        if (yield level === 'mis' ? BEEP : LISTEN) level = 'inactive';
      } else if (level !== 'mis') {
        node.step = 'compete';
        // The paper tests a bit v here that it never assigns. Its analysis takes a fair coin.
        if (yield level === 'competing' && node.chance(1 / 2) ? BEEP : LISTEN) level = 'inactive';
      } else {
        node.step = 'defend';
        collided = yield next ? BEEP : LISTEN;
        next = !next || node.chance(1 / 2);
      }

      if (collided) {
        level = 'inactive';
        if (cap === 0 || 2 * k <= cap) k *= 2;
      }
      // A covered node competes for one slot a period. Showing that would hide every stable MIS.
      if (!(turn === 0 && level === 'competing')) node.state = level;
    }
  },
});
