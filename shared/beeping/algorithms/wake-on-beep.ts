import { BEEP, LISTEN, listenFor } from '../model/action.ts';
import { defineAlgorithm, log2, type NodeContext, type Slots } from '../model/algorithm.ts';

/** Algorithm 3 of Afek et al. `bids` is the paper's v, and `heard` its z. */
export const wakeOnBeep = defineAlgorithm({
  name: 'wake-on-beep',
  title: 'Algorithm 3: wake on beep',
  summary: 'Bidders send ever longer random patterns, and drop out when they hear another.',
  assumes: ['wake-on-beep'],
  parameters: {
    c: { description: 'a pattern of phase x has c × x bits', default: 8, min: 1, max: 100 },
  },
  expectedSlots: (nodeCount, { c }) => 2 + 3 * c * log2(nodeCount + 1),
  states: {
    competing: 'Your phone may beep a random pattern, and listens for others in the gaps.',
    mis: 'Your phone beeped a whole pattern and heard nobody. It repeats that to stay leader.',
  },
  steps: {
    wake: 'On waking, beep to wake the neighbours, and wait a slot',
    send: 'v = 1: beep a random pattern of c × x bits, and listen in its gaps',
    listen: 'v = 0: listen for a pattern, and perhaps bid in the next step',
    retire: 'Heard a beep, so z = 1: stay inactive for the rest of the step',
  },

  *run(node, { c }) {
    node.step = 'wake';
    yield BEEP;
    yield LISTEN;
    let bids = false;
    let heard = false;
    for (let x = 1; ; x++) {
      for (let i = 0; i <= x; i++) {
        if (!bids && !heard) bids = node.chance(2 ** -i);
        heard = yield* exchange(node, c * x, bids);
        if (heard) bids = false;
        else node.state = bids ? 'mis' : 'competing';
      }
    }
  },
});

/** Sends or awaits a pattern, each bit between two listening slots. True if a beep was heard. */
function* exchange(node: NodeContext, bits: number, bids: boolean): Slots<boolean> {
  node.step = bids ? 'send' : 'listen';
  // Not in the paper: without one certain beep, a member can be silent for a whole step.
  const certainBit = node.below(bits);
  for (let slot = 0; slot < 3 * bits; slot++) {
    const beeps = bids && slot % 3 === 1 && (slot === 3 * certainBit + 1 || node.chance(1 / 2));
    // The third slot counts too: a neighbour that woke one slot later beeps there.
    if (yield beeps ? BEEP : LISTEN) {
      node.state = 'inactive';
      node.step = 'retire';
      const rest = 3 * bits - slot - 1;
      if (rest > 0) yield listenFor(rest);
      return true;
    }
  }
  return false;
}
