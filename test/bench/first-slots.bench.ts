import { setTimeout } from 'node:timers/promises';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const ROOMS = 8;
const NODES = 5;
const SLOTS = 8;

/** The channel's counts, for pages that have just loaded and have never measured a beep. */
async function firstSlotsOfARoom() {
  const room = await openAcousticRoom(NODES, clique(NODES));
  try {
    await room.fill();
    const run = await room.start({ algorithm: 'levels', graph: `ring:${NODES}`, seed: 4 });
    while ((await run.view()).slot < SLOTS) await setTimeout(100);
    return (await run.stop()).channel;
  } finally {
    await room.close();
  }
}

const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'pulseaudio', 'pactl')) throw new CannotRun('It needs virtual air.');
  let lost = 0;
  for (let room = 0; room < ROOMS; room++) {
    const { skipped, deaf } = await firstSlotsOfARoom();
    lost += skipped + deaf;
  }
  return [
    {
      what: `beeps skipped and slots not listened to, in the first ${SLOTS} slots of ${ROOMS} rooms`,
      value: (100 * lost) / (ROOMS * NODES * SLOTS),
      unit: '%',
      atMost: 1,
    },
  ];
};
export default benchmark;
