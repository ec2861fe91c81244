import { type Rate, rateOf } from '../../../files/report/rates.ts';
import {
  detectionColumns,
  isBeep,
  isSilence,
  type Observation,
  verdictsOf,
} from './observations.ts';
import type { Study } from './study.ts';
import { takingTurns } from './turns.ts';

const MARGIN = "the detector's margin";

/** The scores that a threshold could be put on, and the steps in which it is moved. */
const RULES: Record<string, { stepDb: number; score(verdict: Observation): number | undefined }> = {
  [MARGIN]: { stepDb: 0.25, score: ({ scoreDb }) => scoreDb },
  level: { stepDb: 1, score: ({ levelDb }) => levelDb },
  'level over noise': { stepDb: 1, score: ({ levelDb, noiseDb }) => levelDb! - noiseDb! },
};

/** Every step at which either rate changes, and one above them all. */
function curve(beepsDb: number[], silencesDb: number[], stepDb: number) {
  const stepOf = (scoreDb: number) => stepDb * Math.floor(scoreDb / stepDb);
  const steps = [...new Set([...beepsDb, ...silencesDb].map(stepOf))].sort((a, b) => a - b);
  const reaching = (scoresDb: number[], thresholdDb: number) =>
    rateOf(scoresDb.filter((scoreDb) => scoreDb >= thresholdDb).length, scoresDb.length);
  return [...steps, ...steps.slice(-1).map((topDb) => topDb + stepDb)].map((thresholdDb) => ({
    threshold_db: thresholdDb as number | null,
    detected: reaching(beepsDb, thresholdDb),
    false_alarms: reaching(silencesDb, thresholdDb),
  }));
}

/** The chance that a beep scores above a silence, with a tie counting half. */
export function areaUnderCurve(beepsDb: number[], silencesDb: number[]): number | null {
  if (beepsDb.length === 0 || silencesDb.length === 0) return null;
  const silences = Float64Array.from(silencesDb).sort();
  let [below, upTo, wins] = [0, 0, 0];
  for (const beepDb of Float64Array.from(beepsDb).sort()) {
    while (silences[below]! < beepDb) below++;
    while (silences[upTo]! <= beepDb) upTo++;
    wins += (below + upTo) / 2;
  }
  return Number((wins / beepsDb.length / silences.length).toFixed(4));
}

export const roc: Study<'roc'> = {
  title: 'ROC curve',
  method:
    "The senders take turns, with silent slots between. Every margin of the nodes' own detector is then tried on the scores that they reported, beside two plain thresholds.",
  script: (request, setting) => [takingTurns(request, setting)],

  reduce(sensing) {
    const verdicts = verdictsOf(sensing);
    const { detected, false_alarms } = detectionColumns(verdicts);
    const swept = Object.entries(RULES).map(([rule, { score, stepDb }]) => {
      const scores = (kind: typeof isBeep) =>
        verdicts.filter(kind).flatMap((one) => score(one) ?? []);
      const [beeps, silences] = [scores(isBeep), scores(isSilence)];
      return { rule, steps: curve(beeps, silences, stepDb), area: areaUnderCurve(beeps, silences) };
    });
    const asSet = {
      rule: 'the detector',
      steps: [{ threshold_db: null, detected, false_alarms }],
      area: null,
    };
    // A study from before nodes reported scores has no curve for the margin.
    const curves = [...swept.filter(({ steps }) => steps.length > 0), asSet];
    const percent = ({ rate }: Rate) => 100 * (rate ?? Number.NaN);
    const against = (y: (heard: number) => number) =>
      curves.map(({ rule, steps, area }) => ({
        label: area === null ? rule : `${rule}\narea ${area}`,
        points: steps.map((at) => [percent(at.false_alarms), y(percent(at.detected))] as const),
      }));
    const { rule, steps } = curves[0]!;
    const byThreshold = (label: string, y: (step: (typeof steps)[number]) => number) => ({
      label,
      points: steps.map((step) => [step.threshold_db ?? Number.NaN, y(step)] as const),
    });
    return {
      table: curves.flatMap(({ rule, steps, area }) =>
        steps.map((step) => ({ rule, ...step, area_under_curve: area })),
      ),
      plots: {
        roc: {
          title: 'Detection against false alarms',
          x: { label: '% of silent slots heard' },
          y: { label: '% of beeps heard' },
          series: against((heard) => heard),
        },
        'roc-log': {
          title: 'Misses against false alarms, where neither is zero',
          x: { label: '% of silent slots heard', log: true },
          y: { label: '% of beeps missed', log: true },
          series: against((heard) => 100 - heard),
        },
        errors: {
          title: `Errors against ${rule}`,
          x: { label: 'threshold, dB', tight: true },
          y: { label: '% wrong' },
          series: [
            byThreshold('missed beeps', (step) => 100 - percent(step.detected)),
            byThreshold('false alarms', (step) => percent(step.false_alarms)),
          ],
        },
      },
    };
  },
};
