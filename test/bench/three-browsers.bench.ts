import { setTimeout } from 'node:timers/promises';
import { openAcousticRoom } from '../support/acoustic-room.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';

const [RUNS, LISTENED] = [5, 2000];

/** Chromium, Firefox and WebKit on a path, with `levels` on lanes: every node listens in every slot. */
const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'firefox', 'webkit', 'xvfb', 'pulseaudio', 'pactl')) {
    throw new CannotRun('It needs virtual air and three browsers.');
  }
  const room = await openAcousticRoom(3, [
    [0, 1],
    [1, 2],
  ]);
  const figures: Figure[] = [];
  try {
    const pages = [];
    for (const [node, engine] of ['chromium', 'firefox', 'webkit'].entries()) {
      pages.push(await room.open(node, { engine }));
    }
    await room.tapJoin(pages);
    for (let seed = 1; seed <= RUNS; seed++) {
      const run = await room.start({ algorithm: 'levels', graph: 'path:3', seed });
      let view = await run.view();
      while (view.status !== 'interrupted' && view.channel.listened < LISTENED) {
        view = await setTimeout(1000).then(run.view);
      }
      const { listened, missed, falseAlarms, deaf } = view.channel;
      const what = `run ${seed}: wrong, of ${listened} listened slots (${deaf} more unheard)`;
      figures.push({
        what,
        value: (100 * (missed + falseAlarms)) / listened,
        unit: '%',
        atMost: 0.2,
      });
      // A browser that sat the run out would make no errors.
      await run.stop();
      const slots = (await run.records()).filter(({ type }) => type === 'slot');
      figures.push({
        what: '  slots that all three listened to',
        value: (100 * slots.filter(({ heard }) => /^[01]{3}$/.test(heard)).length) / slots.length,
        unit: '%',
        atLeast: 90,
      });
    }
  } finally {
    await room.close();
  }
  return figures;
};

export default benchmark;
