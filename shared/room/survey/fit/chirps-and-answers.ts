import { SLIP_MS } from '../../../sound/measuring/bounds.ts';
import type { RollCallPlan } from '../../../sound/measuring/roll-call-plan.ts';
import type { RollCallReport } from '../../../sound/measuring/roll-call-report.ts';
import type { Calls } from './hearings.ts';

/** One of the two parts of a short call. Callers and reports go by the devices of the whole. */
export interface Part {
  plan: Calls & Pick<RollCallPlan, 'startMs'>;
  reports: readonly (RollCallReport | undefined)[];
}

/**
 * Makes one roll call of the newcomers' chirps and the anchors' answers, so that each pair of a chirp
 * and an answer gives a range. The newcomers and the anchors need a report of both parts.
 */
export function joinChirpsAndAnswers(chirps: Part, answers: Part): Part {
  const gapMs = answers.plan.startMs - chirps.plan.startMs;
  const plan = {
    ...chirps.plan,
    callers: [...chirps.plan.callers, ...answers.plan.callers],
    timesMs: [...chirps.plan.timesMs, ...answers.plan.timesMs.map((timeMs) => gapMs + timeMs)],
  };
  const firstAnswer = chirps.plan.callers.length;

  const reports = chirps.reports.map((ofChirps, device) => {
    if (!plan.callers.includes(device)) return ofChirps;
    const ofAnswers = answers.reports[device];
    if (!ofChirps || !ofAnswers) return undefined;

    const shiftMs = shiftBetweenReadings(ofChirps, ofAnswers, gapMs);
    const recounted = countedLater(ofChirps, shiftMs ?? 0);
    const arrivalsOfChirps = chirps.plan.callers.map((_, call) => recounted.arrivals[call] ?? null);
    return {
      ...ofAnswers,
      leadMs: chirps.plan.callers.includes(device) ? recounted.leadMs : ofAnswers.leadMs,
      arrivals: [...arrivalsOfChirps, ...ofAnswers.arrivals],
      stalls: [
        ...(ofChirps.stalls ?? []),
        ...(shiftMs === undefined ? [firstAnswer] : []),
        ...(ofAnswers.stalls ?? []).map((call) => firstAnswer + call),
      ],
    };
  });
  return { plan, reports };
}

/**
 * A device reads its audio clock once for each part, and each reading is off by milliseconds. This is
 * how much later the second is. Undefined if its count of samples broke off between the two.
 */
function shiftBetweenReadings(first: RollCallReport, second: RollCallReport, gapMs: number) {
  if (first.clockLeadMs === undefined || second.clockLeadMs === undefined) return undefined;
  const shiftMs = second.clockLeadMs - first.clockLeadMs;
  const hasStalled = (second.earlierStallMs ?? -Infinity) > -gapMs;
  return hasStalled || Math.abs(shiftMs) > SLIP_MS ? undefined : shiftMs;
}

/** The report as it would be, had the device read its clock so much later. */
function countedLater(report: RollCallReport, byMs: number): RollCallReport {
  return {
    ...report,
    leadMs: (report.leadMs ?? 0) + byMs,
    arrivals: report.arrivals.map((one) => one && { ...one, delayMs: one.delayMs - byMs }),
  };
}
