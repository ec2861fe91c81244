import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { profileSchema } from '../sound/beep/profile.ts';
import { MAX_SOUNDING_SLOTS, readingsSchema } from './reading.ts';
import { sensingRequestSchema } from './study-request.ts';

export const SENSING_FORMAT = 'beeproom-sensing';
export const SENSING_VERSION = 1;

const index = z.int().min(0);
const sound = { profile: profileSchema, volume: z.number().positive().max(1) };

const headerSchema = z.object({
  type: z.literal('header'),
  format: z.literal(SENSING_FORMAT),
  version: z.literal(SENSING_VERSION),
  product: z.string(),
  startedAt: z.string(),
  medium: z.enum(['acoustic', 'simulated']),
  request: sensingRequestSchema,
  ...sound,
  /** Everywhere else, a node is its place in this list. */
  nodes: z
    .array(z.object({ name: z.string(), passive: z.boolean(), browser: z.string().optional() }))
    .max(LIMITS.nodes),
  /** How many slots the whole script has. */
  slots: index,
});

/** Back-to-back slots with one sound, and a script of who beeps in each. */
const soundingSchema = z.object({
  /** Which of the study's settings this is. One point may take several soundings. */
  point: index,
  ...sound,
  slotMs: z.number().positive(),
  measure: z.enum(['detection', 'echo', 'spectrum', 'arrival']),
  senders: z.array(z.array(index)).max(MAX_SOUNDING_SLOTS),
});
export type Sounding = z.infer<typeof soundingSchema>;

const soundingRecordSchema = soundingSchema.extend({
  type: z.literal('sounding'),
  /** From the start of the first sounding. */
  startMs: z.number(),
  /** By node. Null for one that gave no answer. */
  answers: z.array(
    z.object({ outputMs: z.number(), inputMs: z.number(), readings: readingsSchema }).nullable(),
  ),
});

const endSchema = z.object({
  type: z.literal('end'),
  status: z.enum(['finished', 'stopped', 'interrupted']),
  error: z.string().optional(),
});

export const sensingRecordSchema = z.discriminatedUnion('type', [
  headerSchema,
  soundingRecordSchema,
  endSchema,
]);
export type SensingRecord = z.infer<typeof sensingRecordSchema>;
export type SoundingRecord = z.infer<typeof soundingRecordSchema>;

/** All that one study recorded. */
export interface Sensing {
  header: z.infer<typeof headerSchema>;
  soundings: SoundingRecord[];
  end?: z.infer<typeof endSchema>;
}

export function slotsIn(soundings: readonly Sounding[]): number {
  return soundings.reduce((slots, { senders }) => slots + senders.length, 0);
}
