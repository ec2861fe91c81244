import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { RollCallFollower } from '../../shared/phone/roll-call-follower.ts';
import { median } from '../../shared/statistics.ts';
import { reportAmong, rollCallOf, scatteredSeats } from '../support/hall.ts';
import { readyNode } from '../support/room.ts';
import { openHall, STATUS_EVERY_MS } from './crowd.ts';
import type { Benchmark } from './figure.ts';

const NODES = 256;
const ARRIVALS_MS = 8000;
const INTERIM_SHARES = [0.25, 0.5, 0.75];
const SERVERS = 5;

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

/** The longest wait of a ping in each stage, on a server that has just been started. */
async function rush(reports: object[]) {
  const hall = await openHall();
  const { room } = hall;
  const pinger = fork(new URL('./pinger.ts', import.meta.url), [room.joinUrl], {
    // V8 would else collect the idle pinger's garbage in pauses of over 30 ms, which pass for the server's.
    execArgv: [...process.execArgv, '--no-memory-reducer'],
  });
  async function longestWaitMs(): Promise<number> {
    pinger.send('longest');
    return (await once(pinger, 'message'))[0];
  }
  while ((await room.room()).nodes.length === 0) await setTimeout(100);
  await setTimeout(1000);
  await longestWaitMs();

  const nodes = await Promise.all(
    reports.map((_, at) =>
      setTimeout((at / NODES) * ARRIVALS_MS).then(() => arrive(room.joinUrl, audioWith(reports))),
    ),
  );
  await setTimeout(1000);
  const joining = await longestWaitMs();

  await room.call('POST', '/room/roll-call');
  await setTimeout(2000);
  const { nodes: seen } = await room.room();
  if (seen.filter(({ position }) => position).length < NODES) {
    throw new Error('The roll call did not place every node.');
  }
  const calling = await longestWaitMs();

  const run = await room.start({ algorithm: 'auto', graph: 'near:4', medium: 'acoustic' });
  await setTimeout(1500);
  const { status } = await run.view();
  if (status !== 'running') throw new Error(`The run is ${status}.`);
  const starting = await longestWaitMs();

  pinger.disconnect();
  for (const { close } of nodes) close();
  await hall.close();
  return { joining, calling, starting };
}

/** A full hall on real sockets joins a real server, with a dashboard open, and the host presses Start. */
const benchmark: Benchmark = async () => {
  const seats = scatteredSeats(NODES);
  const { plan } = rollCallOf(NODES);
  const reports = seats.map((_, listener) => reportAmong(seats, listener, plan));
  const rushes = [];
  for (let server = 0; server < SERVERS; server++) rushes.push(await rush(reports));
  const stages = {
    joining: `${NODES} nodes join`,
    calling: 'they call',
    starting: 'the run begins',
  };
  return Object.entries(stages).flatMap(([stage, what]) => {
    const waitsMs = rushes.map((one) => one[stage]);
    return [
      {
        what: `longest wait of a clock ping while ${what}`,
        value: Math.max(...waitsMs),
        unit: 'ms',
      },
      {
        what: `  the same, on the median of ${SERVERS} servers`,
        value: median(waitsMs),
        unit: 'ms',
      },
    ];
  });
};

export default benchmark;
