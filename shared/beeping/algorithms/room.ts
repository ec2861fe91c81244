import { awaitSilence, BEEP, LISTEN, listenFor } from '../model/action.ts';
import { anyState, defineAlgorithm, log2, type NodeContext } from '../model/algorithm.ts';

const TICKET_BITS = 3;
const FRAME_SLOTS = 1 + TICKET_BITS;
const TOP_TICKET = 2 ** TICKET_BITS - 1;

/** For noisy rooms. A frame is a claim slot, in which members beep, and then a ticket's bits. */
export const room = defineAlgorithm({
  name: 'room',
  title: 'Room',
  summary: 'Win three lotteries in a row to lead. Quick, and a cough does not unseat a leader.',
  assumes: ['slot-number'],
  selfStabilizing: true,
  parameters: {
    wins: { description: 'frames to win in a row', default: 3, min: 1, max: 100 },
    confirm: { description: 'rival claims that unseat a member', default: 4, min: 1, max: 100 },
    patience: { description: 'silent frames that end a claim', default: 4, min: 1, max: 100 },
  },
  expectedSlots: (nodeCount, { wins }) => FRAME_SLOTS * (1 + wins) + 2 * log2(nodeCount),
  states: {
    inactive: 'Your phone is listening. It will compete if its neighbours all fall silent.',
    competing: 'Your phone is beeping lottery tickets, and gives up if it hears a higher one.',
    mis: 'Your phone won, and keeps beeping so that its neighbours know they have a leader.',
  },
  steps: {
    claim: 'Claim slot: members beep, and the rest listen',
    covered: 'Heard a claim: stay out for as long as claims keep coming',
    watch: 'Listen to the tickets, and compete if there are none',
    ticket: 'Beep a ticket bit by bit, and give up on hearing a higher one',
  },

  *run(node, { wins: winsNeeded, confirm, patience }) {
    let wait = 1;
    let wins = 0;
    let doubt = 0;
    node.state = 'inactive';
    if (node.arbitraryStart) {
      node.state = anyState(node);
      wait = 1 + node.below(patience);
      wins = node.below(winsNeeded);
      doubt = node.below(confirm + 1);
    }
    while (node.slot % FRAME_SLOTS !== 0) yield LISTEN;

    while (true) {
      node.step = 'claim';
      // A member in doubt listens, so that its rival keeps claiming and only one of them resigns.
      const claimed = yield node.state === 'mis' && doubt === 0 ? BEEP : LISTEN;
      if (node.state === 'mis') doubt = claimed ? doubt + 1 : 0;
      if (claimed && (node.state !== 'mis' || doubt > confirm)) {
        node.state = 'inactive';
        wait = patience;
        node.step = 'covered';
        // Covered: tickets do not matter for as long as the claims keep coming.
        yield awaitSilence(TICKET_BITS);
      }

      if (node.state === 'inactive' || (node.state === 'mis' && doubt > 0)) {
        node.step = 'watch';
        const contested = yield listenFor(TICKET_BITS);
        if (node.state === 'inactive' && !contested && --wait === 0) {
          node.state = 'competing';
          wins = 0;
        }
        continue;
      }

      node.step = 'ticket';
      const isFirst = node.state === 'competing' && wins === 0;
      let ticket = isFirst ? skewedTicket(node) : 1 + node.below(TOP_TICKET);
      for (let bit = TICKET_BITS - 1; bit >= 0; bit--) {
        if (!(yield (ticket >> bit) & 1 ? BEEP : LISTEN)) continue;
        ticket = 0;
        if (node.state === 'mis') doubt = 1;
        else node.state = 'inactive';
        wait = 1;
      }
      if (node.state === 'competing' && ++wins === winsNeeded) {
        node.state = 'mis';
        doubt = 0;
      }
    }
  },
});

/** Each ticket is half as likely as the one below it, which thins a crowd in a single frame. */
function skewedTicket(node: NodeContext): number {
  let ticket = 1;
  while (ticket < TOP_TICKET && node.chance(1 / 2)) ticket++;
  return ticket;
}
