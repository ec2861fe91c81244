import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import { decibelsSchema } from '../beep/decibels.ts';
import { MAX_ROUND_TRIP_MS } from './bounds.ts';

export const MOST_STALLS = 16;

const latencySchema = z
  .number()
  .min(-2 * MAX_ROUND_TRIP_MS)
  .max(2 * MAX_ROUND_TRIP_MS);

const arrivalSchema = z.object({
  /** From the call's time in the plan to the listener's input, by the listener's count of samples. */
  delayMs: latencySchema,
  /** Level at the listener's input, over level at the caller's output. */
  gainDb: decibelsSchema,
});

export const rollCallReportSchema = z.object({
  /** For each call of the plan, the listener's own included. Null for one that was not heard. */
  arrivals: z.array(arrivalSchema.nullable()).max(LIMITS.nodes),
  /** How long before their times it played its own calls. */
  leadMs: latencySchema.optional(),
  /** The first call after each stall of its input, which moves all later arrivals. */
  stalls: z.array(z.int().min(0)).max(MOST_STALLS).optional(),
  /** The reading of the audio clock from which it counted samples, minus the server's time then. */
  clockLeadMs: z.number().optional(),
  /** When its input last stalled before the first call, from the start. */
  earlierStallMs: z.number().optional(),
  /** The gain below which a beep would be lost in this listener's noise. */
  floorDb: decibelsSchema,
  /** In short turns: the likely gain of a call that was lost in the echo of those before it. */
  echoDb: decibelsSchema.optional(),
  /** The floor while the listener plays a beep itself. */
  floorWhilePlayingDb: decibelsSchema.optional(),
  /** How far its microphone's gain falls under that beep. */
  gainDropDb: decibelsSchema.optional(),
  /** How much of that is back a tenth of a second after the beep. */
  gainReturnDb: decibelsSchema.optional(),
});
export type RollCallReport = z.infer<typeof rollCallReportSchema>;
