import { z } from 'zod';
import { MOST_STEPS } from '../model/check-definition.ts';
import { outputSchema } from '../model/problem.ts';
import { NODE_STATES } from '../model/state.ts';

const measurementSchema = z.number().min(-10_000).max(10_000);

/** What one node did and found in one slot. Levels and bits; never audio. */
export const reportSchema = z.object({
  slot: z.int().min(0),
  /** `skipped`: the node meant to beep, but the beep would have been late. */
  action: z.enum(['beep', 'listen', 'skipped']),
  /** What the channel held, whatever the algorithm was told. Null if the node could not listen. */
  heard: z.boolean().nullable(),
  /** The state after the slot. */
  state: z.enum(NODE_STATES),
  output: outputSchema.optional(),
  /** The place, among the algorithm's steps, of the one that it took in this slot. */
  step: z
    .int()
    .min(0)
    .max(MOST_STEPS - 1)
    .optional(),
  /** The algorithm neither beeped nor listened. The node's report of the channel holds all the same. */
  idle: z.literal(true).optional(),
  /** The host woke the node just before this slot. */
  woken: z.literal(true).optional(),
  levelDb: measurementSchema.optional(),
  noiseDb: measurementSchema.optional(),
  timingErrorMs: measurementSchema.optional(),
});
export type Report = z.infer<typeof reportSchema>;
