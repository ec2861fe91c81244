import { buildGraph, type Graph } from '../../graph/graph.ts';
import { distanceBetween } from '../../graph/scaling.ts';
import { InputError } from '../../input-error.ts';
import { hundredths } from '../../numbers.ts';
import { type Random, shuffled } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import type { Calibration } from '../fitting/calibrate.ts';
import type { SeatingMap } from '../fitting/seating-map.ts';

export const DEFAULT_NEAREST = 4;
export const MAX_NEAREST = 255;

/** Who sits where, and how well they hear each other. Without levels, all hear all. */
export interface Seating {
  positions: SeatingMap;
  levelsDb?: Calibration['levelsDb'];
}

/** Stands for the distance of two that do not hear each other. */
const OUT_OF_EARSHOT_M = 1000;

/** The K of `near:K`, or undefined for any other graph. */
export function nearestCountOf(graph: unknown): number | undefined {
  const match = typeof graph === 'string' && /^\s*near\s*(?::(.*))?$/is.exec(graph);
  if (!match) return undefined;
  const [, text = String(DEFAULT_NEAREST)] = match;
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_NEAREST) {
    return Number(text);
  }
  throw new InputError(
    `"${graph}" cannot be read. Write it like near:4, with 1 to ${MAX_NEAREST} neighbours.`,
  );
}

/**
 * How far apart each two are. A node that is not on the map goes by loudness, and counts as further
 * than any that is: it picks its own neighbours, and takes nobody's place.
 */
function separations({ positions, levelsDb }: Seating): number[][] {
  return positions.map((from, a) =>
    positions.map((to, b) => {
      const [out, back] = levelsDb ? [levelsDb[a]![b], levelsDb[b]![a]] : [0, 0];
      if (out === null && back === null) return OUT_OF_EARSHOT_M;
      if (from && to) return distanceBetween(from, to);
      return OUT_OF_EARSHOT_M / 2 - ((out ?? back)! + (back ?? out)!) / 2;
    }),
  );
}

/** For each node, the `count` nearest of those that it can hear. */
export function nearestTo(seating: Seating, count: number): number[][] {
  return separations(seating).map((row, node) =>
    [...row.keys()]
      .filter((other) => other !== node && row[other]! < OUT_OF_EARSHOT_M)
      .sort((a, b) => row[a]! - row[b]!)
      .slice(0, count),
  );
}

/** Links each node with its nearest. A link holds both ways, so some get more than `count`. */
export function nearestGraph(names: readonly string[], seating: Seating, count: number): Graph {
  const choices = nearestTo(seating, count);
  return buildGraph(
    names,
    choices.flatMap((others, node) => others.map((other) => [node, other] as const)),
  );
}

const SWAPS_A_NODE = 4000;
/** In square metres: from a swap across a hall down to one between seat neighbours. */
const TEMPERATURE = { first: 30, last: 0.2 };

/**
 * A seat for each node of a graph, chosen by simulated annealing to keep its links short. There are
 * as many seats as nodes. A node in `fixed` keeps the seat of its own index.
 */
export function* layOnSeats(
  { names, offsets, neighbours }: Graph,
  seating: Seating,
  random: Random,
  fixed: readonly number[] = [],
): Steps<number[]> {
  const costs = separations(seating).map((row) => row.map((metres) => Math.min(metres, 50) ** 2));
  const seats = [...names.keys()];
  const movable = seats.filter((node) => !fixed.includes(node));
  const costOf = (node: number) => {
    const row = costs[seats[node]!]!;
    let cost = 0;
    for (let at = offsets[node]!; at < offsets[node + 1]!; at++)
      cost += row[seats[neighbours[at]!]!]!;
    return cost;
  };
  const swap = (a: number, b: number) => {
    [seats[a], seats[b]] = [seats[b]!, seats[a]!];
  };
  // A dense graph gains little from any layout, and each of its swaps costs more.
  const rounds = SWAPS_A_NODE * Math.min(1, (4 * names.length) / neighbours.length);
  for (let round = 0; round < rounds; round++) {
    const temperature =
      TEMPERATURE.first * (TEMPERATURE.last / TEMPERATURE.first) ** (round / rounds);
    for (const a of movable) {
      const b = movable[Math.floor(random() * movable.length)]!;
      const before = costOf(a) + costOf(b);
      swap(a, b);
      const growth = costOf(a) + costOf(b) - before;
      if (growth === 0 || growth > -temperature * Math.log(random())) swap(a, b);
    }
    if (round % 50 === 0) yield;
  }
  return seats;
}

/** Seats in rows, a little out of line, for a simulated run whose nodes have none. */
export function inventSeats(count: number, random: Random): SeatingMap {
  const columns = Math.ceil(Math.sqrt(1.8 * count));
  const seats = Array.from({ length: count }, (_, seat): [number, number] => {
    const row = Math.floor(seat / columns);
    const jitter = () => 0.5 * (random() - 0.5);
    return [1.4 * ((seat % columns) + (row % 2) / 2) + jitter(), 1.4 * row + jitter()];
  });
  return shuffled(seats, random).map(([x, y]) => [hundredths(x), hundredths(y)]);
}
