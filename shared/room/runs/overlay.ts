import { distanceBetween, MOVED_M } from '../../beeping/graph/scaling.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import { nearestTo, type SeatsAndLevels, type TestedLinks } from '../survey/links/neighbours.ts';
import { linksAt } from '../survey/links/reach.ts';

export type Edge = readonly [number, number];

/**
 * The edges that a run has now. The seating has a place for each entry, in order.
 * While `electing`, nobody takes the place of a neighbour that has gone.
 */
export type Overlay<Seating = SeatsAndLevels> = (
  entries: readonly RosterEntry[],
  seating: Seating,
  electing: boolean,
) => Edge[];

/** A neighbour that a node has chosen, and how far away it was then. */
interface Choice {
  entry: RosterEntry;
  distanceM?: number;
}

/**
 * `near:K`. A node keeps a neighbour until that one goes, either of them moves or their link fails,
 * and then takes the next nearest. So a latecomer adds links of its own, and changes none between the others. A crash
 * changes no link, since the lesson is in how the same neighbours cope.
 */
export function nearestOverlay(count: number): Overlay {
  let choices = new Map<RosterEntry, Choice[]>();
  return (entries, seating, electing) => {
    const { positions, canLink = () => true } = seating;
    const distanceM = (a: RosterEntry, b: RosterEntry) => {
      const [from, to] = [positions[a.index], positions[b.index]];
      return from && to ? distanceBetween(from, to) : undefined;
    };

    function choose(entry: RosterEntry): Choice[] {
      const holds = (choice: Choice) => {
        if (!choice.entry.present) return electing;
        const nowM = distanceM(entry, choice.entry);
        const moved = Math.abs((nowM ?? Number.NaN) - (choice.distanceM ?? Number.NaN)) > MOVED_M;
        return !moved && canLink(entry.index, choice.entry.index);
      };
      const kept = (choices.get(entry) ?? []).filter(holds);
      if (kept.length >= count) return kept;
      const isFree = (index: number) =>
        entries[index]!.present && !kept.some((choice) => choice.entry.index === index);
      const added = nearestTo(seating, entry.index, count - kept.length, isFree)
        .map((index) => entries[index]!)
        .map((other) => ({ entry: other, distanceM: distanceM(entry, other) }));
      return [...kept, ...added];
    }

    choices = new Map(
      entries.filter(({ present }) => present).map((entry) => [entry, choose(entry)]),
    );
    return [...choices].flatMap(([entry, chosen]) =>
      chosen
        .filter((choice) => choice.entry.present)
        .map((choice) => [entry.index, choice.entry.index] as const),
    );
  };
}

/** Everyone within `reach` is a neighbour, if their link would work. */
export function earshotOverlay(reach: number): Overlay<TestedLinks> {
  return (_, seating) =>
    linksAt(seating, reach).flatMap(({ a, b }): Edge[] => (seating.canLink(a, b) ? [[a, b]] : []));
}
