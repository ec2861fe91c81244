import { BEEP, LISTEN } from '../model/action.ts';
import { defineAlgorithm } from '../model/algorithm.ts';

/** After Vacus and Ziccardi, 2025. Their proof is not claimed for these rules. */
export const waves = defineAlgorithm({
  name: 'waves',
  title: 'Waves',
  summary: 'Leaders start waves of beeps, and a leader that a wave reaches becomes a follower.',
  problem: 'leader-election',
  assumes: ['common-start'],
  // A follower never stands again, so nobody replaces a leader that crashes.
  bearsCrashes: false,
  expectedSlots: (nodeCount) => 2 * nodeCount,
  states: {
    inactive: 'A wave reached your phone first. It now passes each wave on.',
    mis: 'Your phone starts waves. It stays a leader until a wave from another reaches it.',
  },
  steps: {
    listen: 'Listen for one slot',
    start: 'A leader that heard nothing may start a wave',
    relay: 'Heard a beep: follow for good, and relay it',
    rest: 'Let one slot pass unheeded',
  },

  *run(node) {
    node.output = 'leader';
    node.state = 'mis';
    while (true) {
      node.step = 'listen';
      if (yield LISTEN) {
        node.output = 'follower';
        node.state = 'inactive';
        node.step = 'relay';
      } else if (node.output === 'leader' && node.chance(1 / 2)) node.step = 'start';
      else continue;
      yield BEEP;
      node.step = 'rest';
      yield LISTEN;
    }
  },
});
