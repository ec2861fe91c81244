import { setTimeout } from 'node:timers/promises';
import { median } from '../../shared/statistics.ts';
import { callAndCheck, gatherCallers, NODES } from './calling-crowd.ts';
import { openHall, startPinging } from './crowd.ts';
import type { Benchmark } from './figure.ts';

const SERVERS = 5;

/** The longest wait of a ping in each stage, on a server that has just been started. */
async function rush() {
  const hall = await openHall();
  const { room } = hall;
  const pinger = await startPinging(room.joinUrl);
  const longestWaitMs = async () => Math.max(...(await pinger.waitsMs()));

  const nodes = await gatherCallers(room.joinUrl);
  await setTimeout(1000);
  const joining = await longestWaitMs();

  await callAndCheck(room);
  await setTimeout(2000);
  const calling = await longestWaitMs();

  const run = await room.start({ algorithm: 'auto', graph: 'near:4', medium: 'acoustic' });
  await setTimeout(1500);
  const { status } = await run.view();
  if (status !== 'running') throw new Error(`The run is ${status}.`);
  const starting = await longestWaitMs();

  pinger.stop();
  for (const { close } of nodes) close();
  await hall.close();
  return { joining, calling, starting };
}

/** A full hall on real sockets joins a real server, with a dashboard open, and the host presses Start. */
const benchmark: Benchmark = async () => {
  const rushes = [];
  for (let server = 0; server < SERVERS; server++) rushes.push(await rush());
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
