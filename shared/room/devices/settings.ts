import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import { MAX_NEAREST } from '../survey/links/neighbours.ts';

export const roomSettingsSchema = z.strictObject({
  locked: z.boolean(),
  hideNames: z.boolean(),
  profile: z.string(),
  volume: z.number().min(0.01).max(1),
  reach: z.number().min(0).max(1),
  /** Left out, it follows the size of the room. */
  nearest: z.int().min(1).max(MAX_NEAREST).optional(),
  maxSlotMs: z.number().min(100).max(LIMITS.slotMs).nullable(),
});

/** What the host can set. */
export type RoomSettings = z.infer<typeof roomSettingsSchema>;
