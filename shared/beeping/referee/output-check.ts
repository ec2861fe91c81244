import { InputError } from '../../input-error.ts';
import type { CheckedNodes, Output, Problem } from '../model/problem.ts';
import type { NodeState } from '../model/state.ts';
import type { Neighbourhoods } from './neighbourhoods.ts';

export interface OutputVerdict {
  valid: boolean;
  conflicts: [number, number][];
  unsolved: number[];
}

/** Puts a problem's check to the nodes that are present. Make a new one when those change. */
export function outputCheck(
  problem: Problem,
  neighbours: Neighbourhoods,
  states: readonly NodeState[],
  nodes: CheckedNodes,
): (outputs: readonly Output[]) => OutputVerdict {
  const present = [...states.keys()].filter((node) => states[node] !== 'away');
  const placeOf = new Int32Array(states.length).fill(-1);
  for (const [place, node] of present.entries()) placeOf[node] = place;
  const edges: [number, number][] = [];
  for (const [place, node] of present.entries()) {
    for (const other of neighbours.of(node)) {
      if (placeOf[other]! > place) edges.push([place, placeOf[other]!]);
    }
  }
  const inputs = present.map((node) => nodes.inputs[node] ?? null);
  const names = present.map((node) => nodes.names[node] ?? String(node));
  const misuse = () =>
    new InputError(
      `The check of ${problem.name} must return true, false, or { conflicts, unsolved } with places in its outputs.`,
    );
  const nodeAt = (place: number) => {
    if (present[place] === undefined) throw misuse();
    return present[place];
  };

  return (outputs) => {
    const answer =
      present.length > 0 &&
      problem.check!(
        present.map((node) => outputs[node]!),
        edges,
        { inputs, names },
      );
    if (typeof answer === 'boolean') return { valid: answer, conflicts: [], unsolved: [] };
    if (!Array.isArray(answer?.conflicts ?? answer?.unsolved)) throw misuse();
    const { conflicts = [], unsolved = [] } = answer;
    return {
      valid: conflicts.length + unsolved.length === 0,
      conflicts: Array.from(conflicts, ([a, b]) => [nodeAt(a), nodeAt(b)]),
      unsolved: Array.from(unsolved, nodeAt),
    };
  };
}
