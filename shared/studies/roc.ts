import { type Rate, rateOf } from '../report/rates.ts';
import {
  detectionColumns,
  isBeep,
  isSilence,
  type Observation,
  verdictsOf,
} from './observations.ts';
import type { Study } from './study.ts';
import { takingTurns } from './turns.ts';

/** The scores that a threshold could be put on. */
const SCORES: Record<string, (verdict: Observation) => number> = {
  level: ({ levelDb }) => levelDb!,
  'level over noise': ({ levelDb, noiseDb }) => levelDb! - noiseDb!,
};

/** Every whole decibel at which either rate changes, and one above them all. */
function curve(beepsDb: number[], silencesDb: number[]) {
  const steps = [...new Set([...beepsDb, ...silencesDb].map(Math.floor))].sort((a, b) => a - b);
  const reaching = (scoresDb: number[], thresholdDb: number) =>
    rateOf(scoresDb.filter((scoreDb) => scoreDb >= thresholdDb).length, scoresDb.length);
  return [...steps, ...steps.slice(-1).map((topDb) => topDb + 1)].map((thresholdDb) => ({
    threshold_db: thresholdDb,
    detected: reaching(beepsDb, thresholdDb),
    false_alarms: reaching(silencesDb, thresholdDb),
  }));
}

export const roc: Study<'roc'> = {
  title: 'ROC curve',
  method:
    'The senders take turns, with silent slots between. Every threshold is then tried on the recorded levels.',
  script: (request, setting) => [takingTurns(request, setting)],

  reduce(sensing) {
    const verdicts = verdictsOf(sensing);
    const [beeps, silences] = [verdicts.filter(isBeep), verdicts.filter(isSilence)];
    const { detected, false_alarms } = detectionColumns(verdicts);
    const curves = [
      ...Object.entries(SCORES).map(([rule, score]) => ({
        rule,
        steps: curve(beeps.map(score), silences.map(score)),
      })),
      { rule: 'the detector', steps: [{ threshold_db: null, detected, false_alarms }] },
    ];
    const percent = ({ rate }: Rate) => 100 * (rate ?? Number.NaN);
    return {
      table: curves.flatMap(({ rule, steps }) => steps.map((step) => ({ rule, ...step }))),
      plots: {
        roc: {
          title: 'Detection against false alarms',
          x: { label: '% of silent slots heard' },
          y: { label: '% of beeps heard' },
          series: curves.map(({ rule, steps }) => ({
            label: rule,
            points: steps.map((at) => [percent(at.false_alarms), percent(at.detected)] as const),
          })),
        },
      },
    };
  },
};
