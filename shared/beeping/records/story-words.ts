import type { Definition } from './definition.ts';
import type { RecordOf } from './recording.ts';
import { stateAt } from './slot-columns.ts';

const MOST_NAMED = 3;

type Slot = RecordOf<'slot'>;
type Nodes = readonly RecordOf<'node'>[];

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number alone would not read as a name. */
export function listed(names: readonly string[]): string {
  if (names.length > MOST_NAMED) return `${names.length} nodes`;
  const [last, ...others] = names
    .map((name) => (/^\d+$/.test(name) ? `Node ${name}` : name))
    .reverse();
  return others.length > 0 ? `${others.reverse().join(', ')} and ${last}` : last!;
}

/** Of a slot that has ended a stable state, though nobody went. */
export function whyUpset(last: Slot, slot: Slot, all: Nodes): { text: string; nodes: string[] } {
  const namesOf = (seats: readonly number[]) => seats.map((seat) => all[seat]!.name);
  const [conflict] = slot.verdict.conflicts;
  if (conflict) {
    const nodes = namesOf(conflict);
    return { text: `${listed(nodes)} are neighbours, and now in conflict.`, nodes };
  }
  const changed = all.filter(
    ({ seat }) =>
      stateAt(slot, seat) !== stateAt(last, seat) || slot.outputs?.[seat] !== last.outputs?.[seat],
  );
  const nodes = namesOf(
    changed.length > 0 ? changed.map(({ seat }) => seat) : slot.verdict.uncovered,
  );
  if (nodes.length === 0) return { text: 'The run is no longer stable.', nodes };
  return {
    text: `${listed(nodes)} must find ${nodes.length > 1 ? 'their places' : 'its place'}.`,
    nodes,
  };
}

/** Of a slot that is not stable. Undefined while the algorithm may yet get there. */
export function whyLostForGood(
  { problem, halts, bearsCrashes }: Definition,
  slot: Slot,
  all: Nodes,
) {
  const isThere = (seat: number) => stateAt(slot, seat) !== 'away';
  if (!/[^x]/.test(slot.states) || slot.states.includes('z')) return undefined;
  const haveAllEnded = all.every(({ seat }) => !isThere(seat) || slot.idle?.[seat] === '1');
  if (halts && haveAllEnded && !slot.states.includes('c') && !slot.verdict.valid) {
    return 'Every node has decided for good, so this algorithm cannot mend the flaw.';
  }
  if (
    bearsCrashes === false &&
    problem.name === 'leader-election' &&
    !slot.outputs?.includes('leader')
  ) {
    return 'A follower never stands again, so no new leader will come.';
  }
  if (problem.name === 'distance' && !all.some(({ seat, plan }) => plan.input && isThere(seat))) {
    return 'With no source, there is no distance to find.';
  }
  return undefined;
}
