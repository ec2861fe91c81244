import { BEEP, LISTEN } from '../model/action.ts';
import { defineAlgorithm, log2, sizeBoundFor } from '../model/algorithm.ts';
import { announce, awaitStep, ONE_SHOT_STATES, ONE_SHOT_STEPS } from './one-shot.ts';

/** Luby's random priorities, compared bit by bit. Neighbours that tie both join, for good. */
export const luby = defineAlgorithm({
  name: 'luby',
  title: 'Luby, bit by bit',
  summary: 'Beep a random number in binary; whoever hears no higher number wins.',
  assumes: ['size-bound', 'slot-number', 'common-start'],
  halts: true,
  parameters: {
    c: { description: 'a priority has c log N bits', default: 3, min: 1, max: 100 },
  },
  expectedSlots: (nodeCount, { c }) => 2 * (c * log2(sizeBoundFor(nodeCount)) + 1),
  states: ONE_SHOT_STATES,
  steps: {
    bid: 'Beep random bits, until a neighbour has a higher one',
    ...ONE_SHOT_STEPS,
  },

  *run(node, { c }) {
    const bits = c * log2(node.sizeBound);
    yield* awaitStep(node, bits + 1);
    while (true) {
      let ahead = true;
      for (let bit = 0; bit < bits; bit++) {
        if (yield ahead && node.chance(1 / 2) ? BEEP : LISTEN) ahead = false;
      }
      if (yield* announce(node, ahead)) return;
    }
  },
});
