import { z } from 'zod';
import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { runRulesSchema } from '../../shared/beeping/model/rules.ts';
import { runRequestSchema } from '../../shared/beeping/records/run-settings.ts';
import { LIMITS } from '../../shared/limits.ts';
import { sensingRequestSchema } from '../../shared/protocol/study-request.ts';
import { MAX_SLOTS, MAX_TRIALS } from '../simulator/settings.ts';

export const EXPERIMENT_VERSION = 1;

type Shape = Record<string, z.ZodType>;
type Listed<Fields extends Shape> = {
  [Name in keyof Fields]: z.ZodOptional<z.ZodArray<Fields[Name]>>;
};

const list = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .min(1, 'The list is empty')
    .refine((items) => new Set(items).size === items.length, 'A value is listed twice');

/** The same fields, each with a list of values. */
function listed<Fields extends Shape>(fields: Fields) {
  const entries = Object.entries(fields).map(([name, field]) => [name, list(field).optional()]);
  return Object.fromEntries(entries) as Listed<Fields>;
}

const optional = <Fields extends Shape>(fields: Fields) => z.strictObject(fields).partial();

const adversary = runRulesSchema.omit({ algorithm: true, set: true, input: true }).required().shape;

const environment = {
  room: z
    .union([z.int(), z.string()], 'Give a count of devices, or a room file')
    .describe('For the room model: a count of devices, or a room file.'),
  noise: z
    .string('Give a sound file. For a level, use noiseDb')
    .describe('For the room model: a sound file to play as noise.'),
  noiseDb: z
    .number()
    .min(-200)
    .max(0)
    .describe('For the room model: the level of the noise, in dBFS.'),
  profile: z.string().describe('audible, ultrasonic, single-tone, or a profile file.'),
  volume: z.number().min(0.01).max(1).describe('The amplitude of a beep; 1 is the loudest.'),
  reach: z.number().min(0).max(1).describe('From 0, a sparse graph, to 1, all that is audible.'),
  slotMs: runRequestSchema.shape.slotMs.unwrap().describe('For a live run: the length of a slot.'),
};

const slotCount = z.int().min(1).max(MAX_SLOTS);

const columnChoice = z.union([z.string(), z.array(z.union([z.string(), z.int()]))]);

/** An experiment file. It is published as docs/experiment.schema.json: `npm run schema`. */
export const experimentSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(EXPERIMENT_VERSION).describe('The version of this format.'),
    title: z.string().min(1).optional().describe("The report's heading."),
    medium: z
      .enum(['ideal', 'room-model', 'simulated', 'acoustic'])
      .default('ideal')
      .describe('ideal and room-model run offline; simulated and acoustic need --server.'),
    algorithms: list(z.string().meta({ examples: algorithms.map(({ name }) => name) }))
      .optional()
      .describe('Built-in names, or paths of .ts, .js or .mjs files.'),
    set: z
      .record(z.string(), z.number())
      .optional()
      .describe('Parameters. Each goes to the algorithms that have it.'),
    input: z
      .union(
        [runRulesSchema.shape.input.unwrap(), z.string()],
        'Give names and inputs, as in { 0: 1, lab: red }, or a file',
      )
      .optional()
      .describe('What nodes are told: names and inputs, or a file of them.'),
    graphs: list(z.string('Give a generator or a file. Quote one with a comma: "gnp:30,0.5"'))
      .optional()
      .describe('Generators or files. N in a generator stands for sweep.size.'),
    format: z
      .union([z.string(), z.record(z.string(), z.string())])
      .optional()
      .describe(
        'The format of the graph files, or of each by its path, where the content leaves a doubt.',
      ),
    columns: z
      .union([columnChoice, z.record(z.string(), columnChoice)])
      .optional()
      .describe(
        'The columns to read from the graph files, or from each by its path, as in [tx, rx].',
      ),
    radius: z.number().positive().optional().describe('For files of positions: link so near.'),
    seeds: z
      .array(z.int().min(0))
      .min(1, 'The list is empty')
      .default([1])
      .describe('Each starts `repeats` trials.'),
    repeats: z
      .int()
      .min(1)
      .max(MAX_TRIALS)
      .optional()
      .describe('Trials for each seed, drawn as by sim --trials. Left out, 1.'),
    hold: slotCount.optional().describe('The stable streak that a trial must reach.'),
    maxSlots: slotCount.optional().describe('Offline: fail if the streak has not begun by then.'),
    slots: slotCount.max(LIMITS.runSlots).optional().describe('Live: the length of each run.'),
    adversary: optional(adversary)
      .optional()
      .describe('Wake-ups, crashes, joins, changes of the graph and errors.'),
    ...optional(environment).shape,
    sweep: z
      .strictObject({
        size: list(z.int().min(1).max(1e7)).optional(),
        set: z.record(z.string(), list(z.number())).optional(),
        ...listed(adversary),
        ...listed(environment),
      })
      .optional()
      .describe('Lists of values. Every combination is run.'),
    sensing: list(sensingRequestSchema).optional().describe('Carrier-sensing studies.'),
  })
  .meta({ title: 'beeproom experiment' });

export function experimentJsonSchema(): object {
  return z.toJSONSchema(experimentSchema, { io: 'input' });
}

export type ExperimentFields = z.infer<typeof experimentSchema>;
export type ExperimentMedium = ExperimentFields['medium'];

/** What a sweep can vary. */
export type Variables = Partial<z.infer<z.ZodObject<typeof adversary & typeof environment>>> & {
  size?: number;
};

export const MEDIA = {
  ideal: { live: false, label: 'ideal medium, simulated' },
  'room-model': { live: false, label: 'room model, simulated' },
  simulated: { live: true, label: 'live room, simulated medium' },
  acoustic: { live: true, label: 'live room, acoustic medium' },
} satisfies Record<ExperimentMedium, object>;
