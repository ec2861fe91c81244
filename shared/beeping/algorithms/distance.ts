import { BEEP, LISTEN, sleepFor } from '../model/action.ts';
import { defineAlgorithm, sizeBoundFor } from '../model/algorithm.ts';

/** A source is a node whose input is neither null nor 0. Each frame measures anew, and so mends any error. */
export const distance = defineAlgorithm({
  name: 'distance',
  title: 'Distance wave',
  summary:
    'A source beeps, and each node passes the beep on once. The slots that it took are the hops.',
  problem: 'distance',
  assumes: ['slot-number', 'size-bound'],
  parameters: {
    frame: {
      description: 'slots from wave to wave, above any distance; 0 for N',
      default: 0,
      min: 0,
      max: 1e6,
    },
  },
  expectedSlots: (nodeCount, { frame }) =>
    Math.min(frame || sizeBoundFor(nodeCount), 2 * Math.sqrt(nodeCount)),
  steps: {
    wait: 'Listen for the wave, and count the slots',
    relay: 'Pass the wave on',
    sleep: 'Sleep until the next frame',
  },

  *run(node, { frame }) {
    const frameSlots = frame || node.sizeBound;
    while (true) {
      node.step = 'sleep';
      const intoFrame = node.slot % frameSlots;
      if (intoFrame > 0) yield sleepFor(frameSlots - intoFrame);

      node.step = 'wait';
      let hops = 0;
      let reached = Boolean(node.input);
      for (; !reached && hops < frameSlots; hops++) reached = yield LISTEN;
      node.output = reached ? hops : null;

      node.step = 'relay';
      if (hops < frameSlots) yield BEEP;
    }
  },
});
