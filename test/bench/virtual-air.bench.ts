import { setTimeout } from 'node:timers/promises';
import { openAcousticRoom } from '../support/acoustic-room.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const PATH = [
  [0, 1],
  [1, 2],
  [2, 3],
];
const LISTENED = 2000;

const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'pulseaudio', 'pactl')) throw new CannotRun('It needs virtual air.');
  const room = await openAcousticRoom(4, PATH);
  try {
    await room.fill();
    const run = await room.start({ algorithm: 'room', seed: 1 });
    let view = await run.view();
    while (view.status === 'preparing') view = await setTimeout(200).then(run.view);
    const { nodes } = await room.room();
    let stableAfterS: number | null = null;
    while (view.status === 'running' && view.channel.listened < LISTENED) {
      view = await setTimeout(1000).then(run.view);
      stableAfterS ??= view.stableAfterS;
    }
    const { listened, missed, falseAlarms, skipped, deaf } = view.channel;
    const turnAroundMs = Math.max(...nodes.map(({ health }) => health.turnAroundMs ?? 0));
    return [
      {
        what: 'four Chromium nodes on a path: listened',
        value: listened,
        unit: 'slots',
        atLeast: LISTENED,
      },
      { what: 'wrong', value: (100 * (missed + falseAlarms)) / listened, unit: '%', atMost: 0.5 },
      { what: 'beeps skipped for being late', value: skipped, unit: 'beeps' },
      { what: 'slots that could not be listened to', value: deaf, unit: 'slots' },
      { what: 'slot', value: view.slotMs, unit: 'ms' },
      {
        what: "slot less the slowest node's turn-around",
        value: view.slotMs - turnAroundMs,
        unit: 'ms',
        atMost: 130,
      },
      { what: 'first slot to a stable MIS', value: stableAfterS ?? Number.NaN, unit: 's' },
    ];
  } finally {
    await room.close();
  }
};
export default benchmark;
