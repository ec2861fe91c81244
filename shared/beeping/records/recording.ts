import { z } from 'zod';
import { nodePlanSchema } from '../model/plan.ts';
import { outputSchema } from '../model/problem.ts';
import { runRulesSchema } from '../model/rules.ts';
import { definitionSchema } from './definition.ts';
import { reportSchema } from './report.ts';
import { hostActionSchema, mediumSchema } from './run-settings.ts';

export const RECORDING_FORMAT = 'beeproom-recording';
/**
 * Version 1 has no definition, outputs or steps. It scored a sender as a listener wherever the
 * algorithm assumed sender detection, even if the run withheld that. Version 2 has no `outOfTouch`
 * and no roll call among the actions. Up to version 3, a slot has the steps of the slot after it, and
 * nothing says who watches.
 */
export const RECORDING_VERSION = 4;

const countSchema = z.int().min(0);
/** A node's index in every per-node list. The format calls it `seat`; it is not a place in the hall. */
const indexSchema = countSchema;
/** Kept for people to read; nothing is computed from it, so it may gain fields. */
const detailsSchema = z.record(z.string(), z.unknown());

const headerSchema = z.object({
  type: z.literal('header'),
  format: z.literal(RECORDING_FORMAT),
  version: z.literal([1, 2, 3, RECORDING_VERSION]),
  product: z.string(),
  id: z.string(),
  startedAt: z.iso.datetime(),
  medium: mediumSchema,
  seed: z.union([z.string(), z.number()]),
  rules: runRulesSchema,
  /** The ready-made run that the rules are from. */
  scenario: z.string().optional(),
  definition: definitionSchema.optional(),
  /** What a simulated run ran on, if not in a live room. */
  model: z.enum(['ideal', 'room-model']).optional(),
  slotMs: z.number(),
  slots: countSchema.optional(),
  /** Acoustic runs only. */
  sound: z
    .object({ profile: detailsSchema, volume: z.number(), reach: z.number(), overlay: z.boolean() })
    .optional(),
});

/** A node begins a life. After a reload or a revival it gets a new one, from `plan.firstSlot`. */
const nodeSchema = z.object({
  type: z.literal('node'),
  seat: indexSchema,
  life: countSchema,
  name: z.string(),
  emblem: z.string(),
  bot: z.boolean(),
  device: detailsSchema,
  plan: nodePlanSchema,
});

const linkSchema = z.object({
  a: indexSchema,
  b: indexSchema,
  levelDb: z.number().optional(),
  marginal: z.boolean().optional(),
  oneWay: z.boolean().optional(),
});

/** The graph that holds from `slot` on. With `clique`, every pair is linked and `links` is empty. */
const graphSchema = z.object({
  type: z.literal('graph'),
  slot: countSchema,
  clique: z.boolean(),
  links: z.array(linkSchema),
  /** Where each node sits, in metres. Null for one that is not on the map. */
  positions: z.array(z.tuple([z.number(), z.number()]).readonly().nullable()).optional(),
  /** By sound: how long a slot's sound lasts. */
  soundMs: z.number().optional(),
  calibration: detailsSchema.optional(),
});

export type RunGraph = Omit<z.infer<typeof graphSchema>, 'type' | 'slot'>;

const actionSchema = z.object({
  type: z.literal('action'),
  slot: countSchema,
  action: hostActionSchema,
});

const verdictSchema = z.object({
  valid: z.boolean(),
  /** The slot that began the present stable streak, or null. */
  stableAtSlot: countSchema.nullable(),
  /** Seconds from the start of the run to the end of that slot. */
  stableAfterS: z.number().nullable(),
  /** False if a report was missing, so that a node counted as away or kept its last state. */
  complete: z.boolean(),
  /** True if the verdict would differ without the marginal and one-way links. */
  doubtful: z.boolean(),
  /** At most one for each member, which is enough to mark them all. */
  conflicts: z.array(z.tuple([indexSchema, indexSchema])),
  uncovered: z.array(indexSchema),
});
export type Verdict = z.infer<typeof verdictSchema>;

const channelSchema = z.object({
  listened: countSchema,
  missed: countSchema,
  falseAlarms: countSchema,
  /** Of the listened slots, those in which a neighbour beeped. */
  beepsToHear: countSchema,
  skipped: countSchema,
  deaf: countSchema,
  /** The missed beeps and false alarms by cause, in open air. */
  causes: z
    .object({ marginalLink: countSchema, farSenders: countSchema, plain: countSchema })
    .optional(),
});

/**
 * How often the nodes listened, and how often they heard wrongly.
 * @example const { listened, missed, falseAlarms }: ChannelCounts = run.view().channel;
 */
export type ChannelCounts = z.infer<typeof channelSchema>;

const measurementsSchema = z.array(z.number().nullable()).optional();

/** One slot, in columns: a character or a number for each node. `-` stands for no report. */
const slotSchema = z.object({
  type: z.literal('slot'),
  slot: countSchema,
  /** Since the start of the run. */
  timeMs: z.number(),
  /** As the referee took them: z asleep, i inactive, c competing, m member, x away. */
  states: z.string().regex(/^[zicmx]*$/),
  /** Where the problem is not an MIS. */
  outputs: z.array(outputSchema).optional(),
  /** The step that each node took in this slot, as a digit in base 36. */
  steps: z
    .string()
    .regex(/^[\da-z-]*$/)
    .optional(),
  /** b beeped, l listened, s skipped a late beep. */
  actions: z.string().regex(/^[bls-]*$/),
  /** 1 heard, 0 silence, ? could not listen. */
  heard: z.string().regex(/^[01?-]*$/),
  /** . right, m missed beep, f false alarm, - not scored. */
  errors: z.string().regex(/^[.mf-]*$/),
  /** 1 if the algorithm neither beeped nor listened, as in a sleep or after it has halted. */
  idle: z
    .string()
    .regex(/^[01]*$/)
    .optional(),
  woken: z.array(indexSchema).optional(),
  /**
   * The nodes of which no report tells truly what they played or listened for. Their
   * own slots are not scored, and their neighbours' only if another neighbour beeped.
   */
  outOfTouch: z.array(indexSchema).optional(),
  levelDb: measurementsSchema,
  noiseDb: measurementsSchema,
  timingErrorMs: measurementsSchema,
  verdict: verdictSchema,
  /** Totals since the start of the run. */
  channel: channelSchema,
});

/** The room's phones that take no part from `slot` on, each with its reason in words and as a code. */
const watchingSchema = z.object({
  type: z.literal('watching'),
  slot: countSchema,
  watching: z.array(z.object({ name: z.string(), reason: z.string(), code: z.string() })),
});
export type Watchers = z.infer<typeof watchingSchema>['watching'];

/** Reports that came after their slots were written. */
const lateSchema = z.object({
  type: z.literal('late'),
  seat: indexSchema,
  reports: z.array(reportSchema),
});

const endSchema = z.object({
  type: z.literal('end'),
  status: z.enum(['finished', 'interrupted']),
  error: z.string().optional(),
});

/** One line of a recording. The dashboard follows a live run by the same records. */
export const runRecordSchema = z.discriminatedUnion('type', [
  headerSchema,
  nodeSchema,
  graphSchema,
  actionSchema,
  watchingSchema,
  slotSchema,
  lateSchema,
  endSchema,
]);
export type RunRecord = z.infer<typeof runRecordSchema>;
export type RecordOf<Type extends RunRecord['type']> = Extract<RunRecord, { type: Type }>;
