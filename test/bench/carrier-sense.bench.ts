import {
  type CarrierSenseSettings,
  carrierSense,
} from '../../server/hall/listener/carrier-sense.ts';
import { profiles } from '../../shared/sound/beep/profile.ts';
import type { Benchmark, Figure } from './figure.ts';
import { recordedSounds } from './recorded-sounds.ts';

const percent = (what: string, share: number, atMost?: number): Figure => ({
  what,
  value: 100 * share,
  unit: '%',
  atMost,
});

const benchmark: Benchmark = async (settings) => {
  const sounds = await recordedSounds(settings);
  const run = (changes: Partial<CarrierSenseSettings>) =>
    carrierSense({
      profile: profiles.audible,
      slotMs: 150,
      slots: 450,
      seed: '1',
      ...sounds,
      ...changes,
    });
  const worst = (scores: { errorRate: number }[]) =>
    Math.max(...scores.map(({ errorRate }) => errorRate));
  const missedWith = (senders: number) =>
    run({ slots: 100, gainsDb: () => Array(senders).fill(0) }).missed;

  const usual = run({});
  const missedAlone = missedWith(1);
  return [
    percent(`wrong, of ${usual.scored} slots of 150 ms`, usual.errorRate, 0.05),
    percent('in the worst room', worst(usual.rooms), 0.5),
    percent('under the worst noise', worst(usual.noises), 0.5),
    percent('with single-tone', run({ profile: profiles['single-tone'], slots: 100 }).errorRate),
    percent('wrong, in slots of 100 ms', run({ slotMs: 100 }).errorRate, 0.1),
    { what: 'one weakest sender: missed', value: missedAlone, unit: 'slots' },
    {
      what: '30 weakest senders at once: missed',
      value: missedWith(30),
      unit: 'slots',
      atMost: missedAlone,
    },
  ];
};

export default benchmark;
