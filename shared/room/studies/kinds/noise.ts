import { BAND_HZ } from '../../../phone/sounding/spectrum.ts';
import { meanLevels } from './levels.ts';
import { observationsOf } from './observations.ts';
import type { Study } from './study.ts';
import { rounds } from './turns.ts';

const SLOT_MS = 500;

export const noise: Study<'noise'> = {
  title: 'Noise spectrum',
  method: `Nobody beeps. Each node measures the power in bands of ${BAND_HZ} Hz.`,
  script({ repeats }, setting) {
    const senders = rounds(repeats, setting, () => [[]]);
    return [{ ...setting.sound, slotMs: SLOT_MS, measure: 'spectrum', senders }];
  },

  reduce(sensing) {
    const spectra = meanLevels(observationsOf(sensing));
    const nameOf = (node: number) => sensing.header.nodes[node]!.name;
    return {
      table: spectra.flatMap(({ node, slots, levelsDb }) =>
        levelsDb.map((levelDb, band) => ({
          listener: nameOf(node),
          low_hz: band * BAND_HZ,
          high_hz: (band + 1) * BAND_HZ,
          slots,
          level_db: levelDb,
        })),
      ),
      plots: {
        spectrum: {
          title: 'Noise',
          x: { label: 'kHz' },
          y: { label: `dBFS in ${BAND_HZ} Hz`, tight: true },
          legend: 'listener',
          series: spectra.map(({ node, levelsDb }) => ({
            label: nameOf(node),
            points: levelsDb.map((db, band) => [((band + 0.5) * BAND_HZ) / 1000, db] as const),
          })),
        },
      },
    };
  },
};
