import type { Graph } from '../graph/graph.ts';

/** Carries one slot: given who beeps (1 or 0 for each node), it fills in who has a beep to hear. */
export type OfflineMedium = (beeping: Uint8Array, heard: Uint8Array) => void;

/** The paper's channel: a node has a beep to hear exactly when a neighbour beeps. */
export function idealMedium({ offsets, neighbours }: Graph): OfflineMedium {
  function spread(beeping: Uint8Array, heard: Uint8Array) {
    heard.fill(0);
    for (let node = 0; node < beeping.length; node++) {
      if (beeping[node] === 0) continue;
      const end = offsets[node + 1]!;
      for (let at = offsets[node]!; at < end; at++) heard[neighbours[at]!] = 1;
    }
  }

  function search(beeping: Uint8Array, heard: Uint8Array) {
    for (let node = 0; node < heard.length; node++) {
      const end = offsets[node + 1]!;
      let at = offsets[node]!;
      while (at < end && beeping[neighbours[at]!] === 0) at++;
      heard[node] = at < end ? 1 : 0;
    }
  }

  // With b of n nodes beeping, spreading takes about b × degree steps, and searching n² / b.
  const crowd = (offsets.length - 1) ** 1.5 / Math.sqrt(neighbours.length);
  return (beeping, heard) => {
    let beepers = 0;
    for (let node = 0; node < beeping.length; node++) beepers += beeping[node]!;
    (beepers > 2 * crowd ? search : spread)(beeping, heard);
  };
}
