import { BEEP, LISTEN, listenUpTo } from '../model/action.ts';
import {
  anyState,
  defineAlgorithm,
  log2,
  type NodeContext,
  type Slots,
  sizeBoundFor,
} from '../model/algorithm.ts';

/** Algorithm 1 of Afek et al. Any beep that a node hears sends it back to the start. */
export const knownSize = defineAlgorithm({
  name: 'known-size',
  title: 'Algorithm 1: known size',
  summary: 'Wait for a long silence, then beep more and more often; any beep heard restarts you.',
  assumes: ['size-bound'],
  selfStabilizing: true,
  parameters: {
    c: { description: 'a phase lasts c log N slots', default: 3, min: 1, max: 100 },
    stop: {
      description: 'Monte Carlo: halt after stop × c log³ N slots (0: never)',
      default: 0,
      min: 0,
      max: 100,
      halts: true,
    },
  },
  expectedSlots: (nodeCount, { c }) => 2 * c * log2(sizeBoundFor(nodeCount)) ** 2,
  states: {
    inactive: 'Your phone is waiting for a long silence; every beep restarts the wait.',
    competing: 'Your phone beeps more and more often, and gives up if it hears another.',
    mis: 'Your phone won, and keeps beeping so that its neighbours stay quiet.',
  },
  steps: {
    wait: 'Inactive: listen for c log² N slots, and restart on any beep',
    compete: 'Compete: in phase i, beep with probability 2^i / 8N',
    defend: 'In the MIS: beep in one slot of every two, chosen at random',
  },

  *run(node, { c, stop }) {
    const logN = log2(node.sizeBound);
    const stageSlots = c * logN ** 2;
    const lifeSlots = stop > 0 ? stop * c * logN ** 3 : Infinity;

    node.state = node.arbitraryStart ? anyState(node) : 'inactive';
    let elapsed = node.arbitraryStart ? node.below(stageSlots) : 0;
    for (; node.age < lifeSlots; elapsed = 0) {
      if (node.state === 'inactive') {
        node.step = 'wait';
        const heard = yield listenUpTo(stageSlots - elapsed);
        if (!heard && node.age + stageSlots <= lifeSlots) node.state = 'competing';
      } else if (node.state === 'competing') {
        node.state = (yield* compete(node, logN, c * logN, elapsed)) ? 'mis' : 'inactive';
      } else if (!(yield* defend(node, lifeSlots))) {
        node.state = 'inactive';
      }
    }
  },
});

/** Phase i = 1..log N beeps with probability 2^i / 8N. True if the node heard nobody. */
function* compete(
  node: NodeContext,
  logN: number,
  phaseSlots: number,
  from: number,
): Slots<boolean> {
  node.step = 'compete';
  for (let slot = from; slot < logN * phaseSlots; slot++) {
    const i = 1 + Math.floor(slot / phaseSlots);
    if (yield node.chance(2 ** (i - logN - 3)) ? BEEP : LISTEN) return false;
  }
  return true;
}

/** Beeps once in every two slots, so is never silent for three. False if it hears a rival. */
function* defend(node: NodeContext, lifeSlots: number): Slots<boolean> {
  node.step = 'defend';
  while (node.age < lifeSlots) {
    const beepsFirst = node.chance(1 / 2);
    if (yield beepsFirst ? BEEP : LISTEN) return false;
    if (yield beepsFirst ? LISTEN : BEEP) return false;
  }
  return true;
}
