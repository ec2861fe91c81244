import { BEEP, LISTEN, listenFor } from '../model/action.ts';
import { defineAlgorithm, log2 } from '../model/algorithm.ts';

/**
 * Two rivals with only two colours left would change between them in step for ever. So a node that
 * has had no choice for so many frames begins to sit frames out at random.
 */
const MOST_FORCED_TRIES = 8;

/** A frame has one slot for each colour. Beeping alone in a slot wins its colour. */
export const colours = defineAlgorithm({
  name: 'colours',
  title: 'Colours',
  summary:
    'Beep in the slot of a free colour, and keep that colour if no neighbour beeps in it too.',
  problem: 'colouring',
  assumes: ['sender-detection', 'slot-number'],
  parameters: {
    count: { description: 'colours; more than any degree', default: 32, min: 2, max: 1000 },
  },
  expectedSlots: (nodeCount, { count }) => (count * log2(nodeCount + 1)) / 2,
  states: {
    inactive: 'Your phone has a colour of its own, and beeps once a frame to keep it.',
    competing: 'Your phone is looking for a colour that none of its neighbours has.',
  },
  steps: {
    try: 'Draw a colour that was silent, and beep in its slot',
    hold: 'Heard nobody there: hold the colour',
    wait: 'Heard a rival: wait for the next frame',
  },

  *run(node, { count }) {
    let silent = Array.from({ length: count }, (_, colour) => colour);
    node.step = 'wait';
    if (node.slot % count > 0) yield listenFor(count - (node.slot % count));
    let forcedTries = 0;
    while (true) {
      forcedTries = node.output === null && silent.length === 1 ? forcedTries + 1 : 0;
      const sitsOut = forcedTries > MOST_FORCED_TRIES && node.chance(1 / 2);
      const mine = sitsOut ? undefined : (node.output ?? silent[node.below(silent.length)]);
      if (node.output === null && !sitsOut) node.step = 'try';
      silent = [];
      for (let colour = 0; colour < count; colour++) {
        const heard = yield colour === mine ? BEEP : LISTEN;
        if (!heard) silent.push(colour);
        if (colour !== mine) continue;
        const holds = !heard || (node.output !== null && node.chance(1 / 2));
        node.output = holds ? colour : null;
        node.state = holds ? 'inactive' : 'competing';
        node.step = holds ? 'hold' : 'wait';
      }
    }
  },
});
