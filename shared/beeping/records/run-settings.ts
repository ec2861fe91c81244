import { z } from 'zod';
import { LIMITS } from '../../limits.ts';
import { inputSchema } from '../model/inputs.ts';
import { runRulesSchema } from '../model/rules.ts';

export const mediumSchema = z.enum(['acoustic', 'simulated']);
export type Medium = z.infer<typeof mediumSchema>;

export const seedSchema = z.union(
  [z.string().min(1).max(100), z.int()],
  'Give a whole number, or up to 100 letters',
);
const slotMsSchema = z.number().min(1).max(LIMITS.slotMs);
const nodeNameSchema = z.string().max(LIMITS.nameLength);
const indexSchema = z.int().min(0);

const listedGraphSchema = z.strictObject({
  names: z.array(z.string()).min(1).max(LIMITS.nodes),
  edges: z.array(z.tuple([indexSchema, indexSchema])),
});

/** The body of `POST /runs`. */
export const runRequestSchema = z.strictObject({
  ...runRulesSchema.shape,
  /** The ready-made run that the other fields are from. */
  scenario: z.string().max(100).optional(),
  seed: seedSchema.optional(),
  medium: mediumSchema.default('acoustic'),
  /** A generator, never a path: no request makes the server read a file. */
  graph: z.union([z.string().max(100), listedGraphSchema]).optional(),
  slots: z.int().min(1).max(LIMITS.runSlots).optional(),
  slotMs: slotMsSchema.optional(),
});
export type RunRequest = z.infer<typeof runRequestSchema>;

/** The body of `POST /runs/:id/actions`: what the host can do to a run. */
export const hostActionSchema = z.discriminatedUnion('action', [
  z.strictObject({ action: z.enum(['wake', 'crash', 'revive', 'moved']), node: nodeNameSchema }),
  z.strictObject({
    action: z.literal('input'),
    node: nodeNameSchema,
    input: inputSchema.nullable(),
  }),
  z.strictObject({ action: z.enum(['pause', 'step', 'resume', 'roll-call', 'let-in']) }),
  z.strictObject({ action: z.literal('pace'), slotMs: slotMsSchema }),
]);
export type HostAction = z.infer<typeof hostActionSchema>;
