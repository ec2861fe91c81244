import type { Graph } from '../../shared/beeping/graph/graph.ts';

/** Carries one slot: given who beeps (1 or 0 for each node), it fills in who has a beep to hear. */
export type OfflineMedium = (beeping: Uint8Array, heard: Uint8Array) => void;

/** The paper's channel: a node has a beep to hear exactly when a neighbour beeps. */
export function idealMedium(graph: Graph): OfflineMedium {
  // With b of n nodes beeping, spreading takes about b × degree steps, and searching n² / b.
  const budget = Math.ceil(2 * Math.sqrt(graph.names.length * graph.neighbours.length));
  return (beeping, heard) => {
    if (!spread(graph, beeping, heard, budget)) search(graph, beeping, heard);
  };
}

/** Each beeper tells its neighbours. False if that takes more steps than the budget. */
function spread(
  { offsets, neighbours }: Graph,
  beeping: Uint8Array,
  heard: Uint8Array,
  budget: number,
): boolean {
  heard.fill(0);
  for (let node = 0; node < beeping.length; node++) {
    if (beeping[node] === 0) continue;
    const end = offsets[node + 1]!;
    budget -= end - offsets[node]!;
    if (budget < 0) return false;
    for (let at = offsets[node]!; at < end; at++) heard[neighbours[at]!] = 1;
  }
  return true;
}

/** Each node looks for one beeping neighbour. */
function search({ offsets, neighbours }: Graph, beeping: Uint8Array, heard: Uint8Array): void {
  for (let node = 0; node < heard.length; node++) {
    const end = offsets[node + 1]!;
    let at = offsets[node]!;
    while (at < end && beeping[neighbours[at]!] === 0) at++;
    heard[node] = at < end ? 1 : 0;
  }
}
