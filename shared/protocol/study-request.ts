import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { profileSchema } from '../sound/beep/profile.ts';

const MOST_POINTS = 40;

const points = <Point extends z.ZodType>(point: Point) => z.array(point).min(1).max(MOST_POINTS);
const names = z.array(z.string().min(1).max(100)).max(LIMITS.nodes);
const slotLength = z.int().min(45).max(LIMITS.slotMs);
const slotMs = slotLength.default(250).describe('The length of a slot.');

function study<Name extends string, Fields extends z.ZodRawShape>(
  name: Name,
  repeats: number,
  fields: Fields,
) {
  return z.strictObject({
    study: z.literal(name),
    seed: z.int().default(1).describe('Draws the order of the turns, and the phases of the tones.'),
    repeats: z.int().min(1).max(1000).default(repeats).describe('Rounds at each point.'),
    senders: names.min(1).optional().describe('Who beeps. Left out, all but the listeners.'),
    listeners: names.optional().describe('Passive listeners, which never beep.'),
    ...fields,
  });
}

const { lowHz, highHz, toneMs } = profileSchema.shape;
const BANDS = [1, 3, 5, 8, 11, 14, 17].map((kHz) => ({
  lowHz: kHz * 1000,
  highHz: (kHz + 2) * 1000,
}));

/** One carrier-sensing study. The profile and the volume that it does not vary are the room's. */
export const sensingRequestSchema = z.discriminatedUnion('study', [
  study('links', 20, { slotMs }),
  study('volume', 10, {
    slotMs,
    volumes: points(z.number().min(0.00001).max(1))
      .default([0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1])
      .describe('Amplitudes, where 1 is the loudest beep.'),
  }),
  study('tone-length', 10, { slotMs, tonesMs: points(toneMs).default([20, 30, 45, 60, 100, 200]) }),
  study('slot-length', 10, {
    slotsMs: points(slotLength)
      .optional()
      .describe('Left out, from the shortest that the profile allows to six times that.'),
  }),
  study('band', 10, { slotMs, bands: points(z.strictObject({ lowHz, highHz })).default(BANDS) }),
  study('roc', 40, { slotMs }),
  study('simultaneous', 20, {
    slotMs,
    counts: points(z.int().min(1).max(LIMITS.nodes))
      .optional()
      .describe('How many beep at once. Left out, 1, 2, 4 and so on, while one is left to listen.'),
  }),
  study('echo', 3, {}),
  study('noise', 10, {}),
  study('timing', 20, {
    everyS: z.number().min(1).max(10).default(1).describe('Seconds from one beep to the next.'),
  }),
]);

export type SensingRequest = z.infer<typeof sensingRequestSchema>;
export type StudyName = SensingRequest['study'];
export type RequestFor<Name extends StudyName> = Extract<SensingRequest, { study: Name }>;
