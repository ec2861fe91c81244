import { z } from 'zod';
import { inputSchema } from './inputs.ts';

const slot = z.int().nonnegative();

/** All that one node needs for one life in a run. With what the node heard, it fixes every action. */
export const nodePlanSchema = z.object({
  algorithm: z.string(),
  parameters: z.record(z.string(), z.number()),
  seed: z.string(),
  grants: z.object({
    sizeBound: z.int().positive().nullable(),
    slotNumber: z.boolean(),
    senderDetection: z.boolean(),
    wakeOnBeep: z.boolean(),
  }),
  /** The node is away before this slot. */
  firstSlot: slot,
  /** Null for a node that only a beep or the host wakes. */
  wakeSlot: slot.nullable(),
  crashSlot: slot.nullable(),
  /** Each slot of the algorithm is sent this many times, and the majority counts. */
  repeat: z.int().positive(),
  arbitraryStart: z.boolean(),
  input: inputSchema.optional(),
  /** Unlike the others, this node hears nothing while it beeps. */
  halfDuplex: z.literal(true).optional(),
  /** What the algorithm is told of a slot that the node could not listen to. Left out, silence. */
  unheard: z.literal('beep-unless-member').optional(),
});

export type NodePlan = z.infer<typeof nodePlanSchema>;
