import { algorithms as builtIn } from '../../shared/beeping/algorithms/registry.ts';
import type { Bundle } from '../formats/algorithms/bundle.ts';
import { evaluate } from '../formats/algorithms/load.ts';

/** The host's algorithm files as plain data, for a thread. The newest come first. */
export type PackedAlgorithms = { bundle: Bundle; isPresentVersion: boolean }[];

export function unpacked(packed: PackedAlgorithms) {
  const loaded = packed.map(({ bundle }) => evaluate(bundle));
  return {
    all: [...loaded, ...builtIn],
    own: loaded.filter((_, at) => packed[at]!.isPresentVersion),
  };
}
