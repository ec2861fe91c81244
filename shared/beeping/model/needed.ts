import type { NodeState } from './state.ts';

/** The members whose loss would show a repair, since some neighbour has no other member beside it. */
export function neededMembers(
  states: readonly NodeState[],
  neighboursOf: (node: number) => Iterable<number>,
): number[] {
  const needed = new Set<number>();
  for (const [node, state] of states.entries()) {
    if (state === 'mis' || state === 'away') continue;
    const members = [...neighboursOf(node)].filter((other) => states[other] === 'mis');
    if (members.length === 1) needed.add(members[0]!);
  }
  return [...needed].sort((a, b) => a - b);
}
