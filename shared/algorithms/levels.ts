import { BEEP, LISTEN } from '../model/action.ts';
import { defineAlgorithm, log2 } from '../model/algorithm.ts';

/** A node that has been covered stays inactive until its level is more than this under the top. */
const COVERED_LEVELS = 2;

/** After Giakkoupis, Turau and Ziccardi, DISC 2024. Their proof is not claimed for these rules. */
export const levels = defineAlgorithm({
  name: 'levels',
  title: 'Levels',
  summary: 'Beep less after hearing a neighbour, and all the time once you have beeped alone.',
  assumes: ['sender-detection'],
  selfStabilizing: true,
  parameters: {
    top: { description: 'the silent level; above log2 of the degree', default: 7, min: 4, max: 30 },
    grip: { description: 'beeps that a member bears unmoved', default: 4, min: 0, max: 100 },
  },
  expectedSlots: (nodeCount, { top }) => top + log2(nodeCount),
  states: {
    inactive: 'Your phone keeps hearing a leader next to it, so it stays silent.',
    competing: 'Your phone beeps at random, and less often each time that it hears a neighbour.',
    mis: 'Your phone beeped alone and won. It keeps beeping, so that its neighbours stay silent.',
  },
  steps: {
    bid: 'Beep with probability 1/2^level; a beep heard raises the level',
    lead: 'Beeped alone: drop below level 0, and beep in every slot',
    rest: 'At the top level: stay silent while the beeps go on',
  },

  *run(node, { top, grip }) {
    let level = node.arbitraryStart ? node.below(grip + top + 1) - grip : 1;
    while (true) {
      node.step = level <= 0 ? 'lead' : level === top ? 'rest' : 'bid';
      const beeps = level < top && node.chance(2 ** -level);
      const heard = yield beeps ? BEEP : LISTEN;
      if (heard) level = Math.min(level + 1, top);
      else if (beeps) level = -grip;
      else level = Math.max(level - 1, 1);

      const covered = level === top || (node.state === 'inactive' && level >= top - COVERED_LEVELS);
      node.state = level <= 0 ? 'mis' : covered ? 'inactive' : 'competing';
    }
  },
});
