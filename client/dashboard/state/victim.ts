import { neededMembers } from '../../../shared/beeping/model/needed.ts';
import { stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { linked } from '../../../shared/beeping/referee/neighbourhoods.ts';
import type { Slot } from './timeline.ts';

/** The name of a node whose loss the others must cope with, as far as the problem has one. */
export function worthCrashing(slot: Slot, problem: string): string | undefined {
  const { nodes, graph } = slot.roster;
  if (!graph) return undefined;
  const neighbours = linked(nodes.length, graph);
  const states = nodes.map(({ seat }) => stateAt(slot, seat));
  const members = [...states.keys()].filter((node) => states[node] === 'mis');
  const present = [...states.keys()].filter((node) => states[node] !== 'away');
  const hopsOf = (node: number) => Number(slot.outputs?.[node] ?? Number.NaN);
  const nearerTo = (node: number) =>
    neighbours.of(node).filter((other) => hopsOf(other) < hopsOf(node));
  const isOnlyWay = (node: number) =>
    hopsOf(node) > 0 &&
    neighbours.of(node).some((other) => nearerTo(other).join() === String(node));

  const [chosen] =
    problem === 'mis'
      ? [...neededMembers(states, neighbours.of), ...members]
      : [
          ...members,
          ...(problem === 'distance' ? present.filter(isOnlyWay) : []),
          ...present.reverse(),
        ];
  return nodes[chosen ?? -1]?.name;
}
