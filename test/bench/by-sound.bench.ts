import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { generateGraph } from '../../shared/beeping/graph/generators.ts';
import { trialIn } from '../support/modelled-rooms.ts';
import type { Benchmark, Figure } from './figure.ts';

const SEEDS = [1, 2, 3];

/** Every algorithm, with its defaults, on six devices in the room model's default room. */
const benchmark: Benchmark = async () => {
  const figures: Figure[] = [];
  let [listened, wrong] = [0, 0];
  for (const { name: algorithm } of algorithms) {
    let valid = 0;
    for (const overlay of [undefined, generateGraph('ring:6', 1)]) {
      for (const seed of SEEDS) {
        const settings = { algorithm, overlay, hold: 8, maxSlots: 1000 };
        const { slots, channel } = await trialIn({ devices: 6, seed: 1 }, settings, seed);
        if (slots !== null) valid++;
        listened += channel.listened;
        wrong += channel.missed + channel.falseAlarms;
      }
    }
    const what = `${algorithm}: a stable answer, in open air and on a ring`;
    figures.push({ what, value: valid, unit: 'runs', atLeast: 2 * SEEDS.length });
  }
  const what = `wrong, of ${listened} listened slots`;
  return [...figures, { what, value: (100 * wrong) / listened, unit: '%' }];
};

export default benchmark;
