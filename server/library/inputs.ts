import { z } from 'zod';
import { algorithms, type BUILT_IN } from '../../shared/beeping/algorithms/registry.ts';
import { buildGraph, type Graph, requireDistinct } from '../../shared/beeping/graph/graph.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { checkDefinition } from '../../shared/beeping/model/check-definition.ts';
import type { Inputs } from '../../shared/beeping/model/inputs.ts';
import type { GraphFileOptions } from '../../shared/files/graphs/format.ts';
import { InputError } from '../../shared/input-error.ts';
import { type LoadedAlgorithm, loadAlgorithm } from '../formats/algorithms/load.ts';
import { specOrGraph } from '../formats/graphs/load.ts';
import { loadInputs } from '../formats/settings/input-file.ts';
import { parseOrExplain } from '../formats/settings/mistakes.ts';

/** A built-in name, the path of an algorithm file, or the result of `defineAlgorithm`. */
export type AlgorithmChoice = keyof typeof BUILT_IN | (string & {}) | Algorithm;

type ParametersOf<Choice> = Choice extends keyof typeof BUILT_IN
  ? keyof (typeof BUILT_IN)[Choice]['parameters']
  : Choice extends { parameters: infer Named }
    ? keyof Named
    : string;

/** The algorithm and the graph, as `simulate` and a simulated room both take them. */
export interface Choices<Choice extends AlgorithmChoice> extends GraphFileOptions {
  algorithm: Choice;
  set?: string extends ParametersOf<Choice>
    ? Record<string, number>
    : Partial<Record<ParametersOf<Choice>, number>>;
  /** By the names of the nodes, or as `--input` takes them. */
  input?: Inputs | string;
  /** A generator such as `disk:100,0.2`, a file, the result of `buildGraph`, or its arguments. */
  graph?: string | Graph | { names: readonly string[]; edges: readonly (readonly number[])[] };
}

/** The options that no later schema sees. */
const ownSchema = z.looseObject(
  {
    radius: z.number().min(0).optional(),
    format: z.string().optional(),
    columns: z.union([z.string(), z.array(z.union([z.string(), z.int()]))]).optional(),
    onSlot: z.custom((value) => typeof value === 'function', 'Give a function').optional(),
  },
  "Give the options as an object, such as { algorithm: 'levels', graph: 'ring:8' }",
);

/** Gives them back, once they are checked. */
export function optionsOf<Options>(options: Options): Options {
  parse(ownSchema, options);
  return options;
}

export function chosenAlgorithm(choice: AlgorithmChoice | undefined): LoadedAlgorithm {
  if (typeof choice === 'string') return loadAlgorithm(choice);
  if (choice?.run && choice.parameters) {
    return (algorithms.includes(choice) ? choice : checkDefinition(choice)) as LoadedAlgorithm;
  }
  throw new InputError('algorithm: Give a name, a file, or the result of defineAlgorithm.');
}

export function chosenInputs({ input }: Choices<AlgorithmChoice>): Inputs | undefined {
  return typeof input === 'string' ? loadInputs(input) : input;
}

/** A generator stays as text, so that each trial draws its own graph. */
export function chosenGraph({
  graph,
  radius,
  format,
  columns,
}: Choices<AlgorithmChoice>): string | Graph {
  if (typeof graph === 'string') return specOrGraph(graph, { radius, format, columns }).graph;
  if (graph?.names && 'edges' in graph) {
    return buildGraph(graph.names, graph.edges as [number, number][]);
  }
  if (graph?.names && 'offsets' in graph) {
    requireDistinct(graph.names);
    return graph;
  }
  throw new InputError(
    'graph: Give a generator such as "ring:30", a file, or the result of buildGraph.',
  );
}

export function parse<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const parsed = parseOrExplain(schema, value);
  if ('data' in parsed) return parsed.data;
  const causes = parsed.mistakes.map(({ field, message }) =>
    field.length > 0 ? `${field.join('.')}: ${message}` : message,
  );
  throw new InputError(causes.join(' '));
}
