import { setTimeout } from 'node:timers/promises';
import { RollCallFollower } from '../../shared/phone/roll-call-follower.ts';
import { reportAmong, rollCallOf, scatteredSeats } from '../support/hall.ts';
import { readyNode } from '../support/room.ts';
import { STATUS_EVERY_MS } from './crowd.ts';

export const NODES = 256;
const ARRIVALS_MS = 8000;
const INTERIM_SHARES = [0.25, 0.5, 0.75];

const seats = scatteredSeats(NODES);
const { plan: PLAN } = rollCallOf(NODES);
const REPORTS = seats.map((_, listener) => reportAmong(seats, listener, PLAN));

/** Audio that reports on the turns so far, and answers as the last turn ends. So do all, at once. */
function audioWith(reports: object[]) {
  return {
    async answerRollCall({ plan, index, onProgress }) {
      const untilShare = (share: number) =>
        setTimeout(plan.startMs + share * (plan.endMs - plan.startMs) - Date.now());
      for (const share of INTERIM_SHARES) {
        await untilShare(share);
        onProgress(reports[index], 1 + INTERIM_SHARES.indexOf(share));
      }
      await untilShare(1);
      return reports[index];
    },
  };
}

async function arrive(joinUrl: string, audio) {
  const node = await readyNode(joinUrl, undefined);
  const timer = setInterval(node.claimReady, STATUS_EVERY_MS);
  node.socket.off('rollCall').on('disconnect', () => clearInterval(timer));
  new RollCallFollower(node.connection, { tested: () => ({ audio }), show() {} });
  return node;
}

/** A full hall on real sockets, whose nodes answer a roll call as phones on those seats would. */
export function gatherCallers(joinUrl: string) {
  return Promise.all(
    REPORTS.map((_, at) =>
      setTimeout((at / NODES) * ARRIVALS_MS).then(() => arrive(joinUrl, audioWith(REPORTS))),
    ),
  );
}

export async function callAndCheck(room): Promise<void> {
  const { nodes } = await room.call('POST', '/room/roll-call');
  if (nodes.filter(({ position }) => position).length < NODES) {
    throw new Error('The roll call did not place every node.');
  }
}
