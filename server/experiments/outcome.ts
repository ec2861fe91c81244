import { z } from 'zod';
import type { Problem } from '../../shared/beeping/model/problem.ts';
import type { RunRecord } from '../../shared/beeping/records/recording.ts';
import { RunDigest } from '../../shared/beeping/records/run-view.ts';
import { type Trial, TrialScorer } from '../../shared/beeping/referee/trial-scorer.ts';
import type { RoomTrial } from '../hall/trial.ts';

/** What a journal keeps of one trial. A medium leaves out what it does not measure. */
export const outcomeSchema = z.object({
  nodes: z.int(),
  /** Null if the trial failed. */
  slots: z.int().nullable(),
  members: z.int(),
  hadConflict: z.boolean().optional(),
  beepsPerNode: z.number().optional(),
  meanDecisionSlots: z.number().nullable().optional(),
  medianDecisionSlots: z.number().nullable().optional(),
  maxDecisionSlots: z.number().nullable().optional(),
  slotMs: z.number().optional(),
  listened: z.int().optional(),
  missed: z.int().optional(),
  falseAlarms: z.int().optional(),
  totalSlots: z.int().nullable().optional(),
  listensPerNode: z.number().optional(),
  repairSlots: z.number().nullable().optional(),
  disturbedHops: z.int().nullable().optional(),
  validWhileChanging: z.number().optional(),
  /** Its path in the results folder. */
  recording: z
    .string()
    .regex(/^recordings\/[\w-]+\.jsonl$/)
    .optional(),
});
export type Outcome = z.infer<typeof outcomeSchema>;

export function outcomeOf(trial: Trial & Partial<RoomTrial>): Outcome {
  const { nodes, slots, mis, hadConflict, beepsPerNode, decisionSlots, slotMs, channel } = trial;
  const { repair } = trial;
  const { listened, missed, falseAlarms } = channel ?? {};
  return {
    ...{ nodes, slots, members: mis.length, hadConflict, beepsPerNode },
    meanDecisionSlots: decisionSlots?.mean ?? null,
    medianDecisionSlots: decisionSlots?.median ?? null,
    maxDecisionSlots: decisionSlots?.max ?? null,
    ...(channel && { slotMs, listened, missed, falseAlarms }),
    totalSlots: trial.totalSlots,
    listensPerNode: trial.listensPerNode,
    ...(repair && {
      repairSlots: repair.slots,
      disturbedHops: repair.hops,
      validWhileChanging: repair.validShare,
    }),
  };
}

/** Scores a live run by its first streak of `hold` stable slots, and its channel over all of it. */
export async function scoreRecording(
  records: AsyncIterable<RunRecord>,
  hold: number,
  problem?: Problem,
) {
  const digest = new RunDigest();
  let scorer!: TrialScorer;
  for await (const record of records) {
    digest.add(record);
    if (record.type === 'header') {
      scorer = new TrialScorer({ hold, maxSlots: Infinity }, problem, {
        rules: record.rules,
        names: [],
      });
    }
    if (!scorer.over) scorer.add(record);
  }
  const { header, slot } = digest;
  const trial = {
    ...scorer.result(header!.seed),
    slotMs: header?.slotMs,
    channel: slot?.channel,
  };
  return { trial, digest };
}
