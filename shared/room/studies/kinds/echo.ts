import { ECHO } from '../../../phone/sounding/measures.ts';
import { levelOf, powerOf } from '../../../sound/beep/decibels.ts';
import { mean } from '../../../statistics.ts';
import { meanLevels } from './levels.ts';
import { observationsOf } from './observations.ts';
import type { Study } from './study.ts';
import { inOrder, requireListener } from './turns.ts';

const SLOT_MS = 1500;
/** The decay is fitted down to this far above the noise, and needs so many windows. */
const FIT = { overNoiseDb: 10, leastWindows: 3 };

const timeOf = (window: number) => (window - ECHO.before + 0.5) * ECHO.windowMs;

/** The time to fall by 60 dB, from a least-squares line through the windows after the tone. */
function rt60S(levelsDb: number[], noiseDb: number, toneMs: number): number | null {
  const peak = levelsDb.indexOf(Math.max(...levelsDb));
  const after = levelsDb.slice(peak + Math.ceil(toneMs / ECHO.windowMs));
  const lost = after.findIndex((levelDb) => levelDb < noiseDb + FIT.overNoiseDb);
  const tail = lost < 0 ? after : after.slice(0, lost);
  if (tail.length < FIT.leastWindows) return null;
  const offsets = tail.map((_, at) => at - (tail.length - 1) / 2);
  const dbPerWindow =
    mean(tail.map((levelDb, at) => levelDb * offsets[at]!)) / mean(offsets.map((at) => at ** 2));
  return dbPerWindow < 0 ? Math.round((-60 / dbPerWindow) * ECHO.windowMs) / 1000 : null;
}

export const echo: Study<'echo'> = {
  title: 'Echo decay',
  method: `Each sender beeps alone, and the others follow its tones in windows of ${ECHO.windowMs} ms.`,
  script({ repeats }, setting) {
    requireListener(setting);
    const senders = inOrder(repeats, setting);
    return [{ ...setting.sound, slotMs: SLOT_MS, measure: 'echo', senders }];
  },

  reduce(sensing) {
    const { nodes, profile } = sensing.header;
    const decays = meanLevels(observationsOf(sensing).filter((one) => one.asScripted && !one.sent));
    return {
      table: decays.map(({ node, slots, levelsDb }) => {
        // The last windows before the beep may hold some of it, if the latency has fallen.
        const noiseDb = levelOf(mean(levelsDb.slice(0, ECHO.before / 2).map(powerOf)));
        return {
          listener: nodes[node]!.name,
          beeps: slots,
          peak_db: Math.max(...levelsDb),
          noise_db: noiseDb,
          rt60_s: rt60S(levelsDb, noiseDb, profile.toneMs),
        };
      }),
      plots: {
        decay: {
          title: 'Level of the tones around a beep',
          x: { label: 'ms from the start of the beep' },
          y: { label: 'dBFS', tight: true },
          legend: 'listener',
          series: decays.map(({ node, levelsDb }) => ({
            label: nodes[node]!.name,
            points: levelsDb.map((levelDb, window) => [timeOf(window), levelDb] as const),
          })),
        },
      },
    };
  },
};
