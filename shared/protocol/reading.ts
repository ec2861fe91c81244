import { z } from 'zod';
import { decibelsSchema } from '../sound/beep/decibels.ts';

/** A longer script is cut into several soundings, so that a node's answer fits one message. */
export const MAX_SOUNDING_SLOTS = 200;
const MAX_LEVELS = 100;

const milliseconds = z.number().min(-1e6).max(1e6);

/** What one node did and measured in one slot. What it could not measure is left out. */
const readingSchema = z
  .object({
    sent: z.literal(true),
    heard: z.boolean(),
    levelDb: decibelsSchema,
    noiseDb: decibelsSchema,
    /** The widest margin at which the detector would have heard a beep. */
    scoreDb: z.number().min(0).max(1000),
    /** Output plus input latency, as the node has tracked it. */
    roundTripMs: milliseconds,
    /** By window for an echo, and by band for a spectrum. */
    levelsDb: z.array(decibelsSchema).max(MAX_LEVELS),
    /** How late the slot's beep came, against the roll call's latencies. */
    lateMs: milliseconds,
    /** How far the audio clock is ahead of the server's, from an arbitrary zero. */
    clockMs: z.number().min(-1e15).max(1e15),
    /** The most that the node's estimate of the server's clock can be wrong by. */
    clockBoundMs: milliseconds,
  })
  .partial()
  .refine(
    ({ sent, heard, levelDb, noiseDb }) =>
      heard === undefined || (!sent && levelDb !== undefined && noiseDb !== undefined),
    'Only a listener hears, and it gives its level and noise',
  );
export type Reading = z.infer<typeof readingSchema>;

export const readingsSchema = z.array(readingSchema).max(MAX_SOUNDING_SLOTS);
