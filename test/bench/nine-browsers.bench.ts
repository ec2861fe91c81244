import { setTimeout } from 'node:timers/promises';
import { placeErrorsM } from '../../server/hall/map-accuracy.ts';
import { randomStream } from '../../shared/random.ts';
import { median } from '../../shared/statistics.ts';
import { openRoomOn } from '../support/acoustic-room.ts';
import { openEchoingAir } from '../support/echoing-air.ts';
import { lacks } from '../support/programs.ts';
import type { Point } from '../support/shoebox.ts';
import { type Benchmark, CannotRun } from './figure.ts';

/** The fewest whose roll call has beacons. */
const NODES = 9;
const LISTENED = 1000;
/** As in the benchmarks of halls. */
const NOISE_DB = -62;
/** So small that drawing leaves the cores to the audio. */
const VIEWPORT = { width: 160, height: 240 };

/** Three loose rows of three, with each phone at its own height. */
function drawSeats(): Point[] {
  const random = randomStream(1, 'seats');
  const near = (centreM: number, spanM: number) => centreM + spanM * (random() - 0.5);
  return Array.from({ length: NODES }, (_, node) => [
    near(2 + 1.6 * (node % 3), 0.6),
    near(1.5 + 1.3 * Math.floor(node / 3), 0.6),
    near(1, 0.3),
  ]);
}

/** How many beacons the roll calls have had that this page was asked to. */
function countBeacons(page): { count: number } {
  const beacons = { count: 0 };
  page.on('websocket', (socket) =>
    socket.on('framereceived', ({ payload }) => {
      const [, message] = /^\d+\["rollCall",(.*)\]$/.exec(payload) ?? [];
      if (message) beacons.count += JSON.parse(message).plan.beacons.length;
    }),
  );
  return beacons;
}

/** Nine Chromiums on virtual air with distances, echo and noise: a roll call, then `levels` on `near:3`. */
const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'pulseaudio', 'pactl')) throw new CannotRun('It needs virtual air.');
  const seats = drawSeats();
  const room = await openRoomOn(openEchoingAir(seats, NOISE_DB), NODES);
  const { air } = room;
  try {
    const pages = [];
    for (const node of seats.keys()) pages.push(await room.open(node, { viewport: VIEWPORT }));
    if (air.blocks.onTime === 0) throw new Error('The virtual air has no steady lag.');
    const beacons = countBeacons(pages[0]);
    for (let at = 0; at < NODES; at += 3) await room.tapJoin(pages.slice(at, at + 3));

    Object.assign(air.blocks, { all: 0, onTime: 0 });
    const run = await room.start({ algorithm: 'levels', graph: 'near:3', seed: 1 });
    let view = await run.view();
    while (view.status !== 'interrupted' && view.channel.listened < LISTENED) {
      view = await setTimeout(1000).then(run.view);
    }
    const { nodes } = await room.room();
    const map = seats.map((_, node) => nodes.find(({ name }) => name === `${node}`).position);
    const errorsM = placeErrorsM(
      map,
      seats.map(([xM, yM]) => [xM, yM]),
    );
    const { listened, missed, falseAlarms, deaf, skipped } = view.channel;
    const onTime = (100 * air.blocks.onTime) / air.blocks.all;
    return [
      { what: "the virtual air's blocks that had its lag", value: onTime, unit: '%', atLeast: 99 },
      { what: 'beacons', value: beacons.count, unit: 'chirps', atLeast: 1 },
      { what: 'on the map', value: errorsM.length, unit: 'phones', atLeast: NODES },
      { what: 'error of a place: median', value: median(errorsM), unit: 'm' },
      { what: 'error of a place: worst', value: Math.max(...errorsM), unit: 'm' },
      {
        what: `wrong, of ${listened} listened slots`,
        value: (100 * (missed + falseAlarms)) / listened,
        unit: '%',
        atMost: 0.5,
      },
      { what: 'beeps skipped and slots not listened to', value: skipped + deaf, unit: 'slots' },
    ];
  } finally {
    await room.close();
  }
};

export default benchmark;
