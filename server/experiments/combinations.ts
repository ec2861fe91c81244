import type { LoadedAlgorithm } from '../formats/algorithms/load.ts';
import type { ExperimentFields, Variables } from './schema.ts';
import { parametersFor, takesSize } from './sweeping.ts';

/** One combination of an algorithm, a graph and the swept values. */
export interface Combination {
  algorithm: LoadedAlgorithm;
  /** As the file has it, with any N. */
  graph?: string;
  swept: Variables;
  sweptParameters: Record<string, number>;
}

type Lists = Record<string, readonly unknown[] | undefined>;

/** An upper bound, which is known before anything is built. */
export function countCombinations({ algorithms, sensing, graphs, sweep = {} }: ExperimentFields) {
  const { set = {}, ...lists } = sweep;
  return [algorithms ?? sensing, graphs, ...Object.values(lists), ...Object.values(set)].reduce(
    (count, values) => count * (values?.length ?? 1),
    1,
  );
}

/**
 * A size or a parameter multiplies only what has it. Algorithms change fastest, since a change of
 * sound costs a live room a roll call.
 */
export function combinationsOf(
  { graphs, sweep = {} }: ExperimentFields,
  algorithms: LoadedAlgorithm[],
): Combination[] {
  const { set = {}, size, ...lists } = sweep;
  return product<Variables>(lists).flatMap((others) =>
    (graphs ?? [undefined]).flatMap((graph) =>
      product<Variables>(graph && takesSize(graph) ? { size } : {}).flatMap((sized) =>
        algorithms.flatMap((algorithm) =>
          product<Record<string, number>>(parametersFor(algorithm, set)).map((sweptParameters) => ({
            algorithm,
            graph,
            swept: { ...sized, ...others },
            sweptParameters,
          })),
        ),
      ),
    ),
  );
}

export function product<Choice>(lists: Lists): Choice[] {
  return Object.entries(lists).reduce(
    (choices, [name, values = []]) =>
      choices.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [{} as Choice],
  );
}
