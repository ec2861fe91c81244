import TinyQueue from 'tinyqueue';
import { buildGraph, type Graph } from '../../../beeping/graph/graph.ts';
import { distanceBetween, type Position, turned } from '../../../beeping/graph/scaling.ts';
import { InputError } from '../../../input-error.ts';
import { clamp, hundredths } from '../../../numbers.ts';
import { type Random, randomStream, type Seed, shuffled } from '../../../random.ts';
import type { Calibration } from '../fit/calibrate.ts';
import type { SeatingMap } from '../fit/seat-fit.ts';
import { type Fitted, LinkMargins } from './link-margins.ts';

const DEFAULT_NEAREST = 4;
export const MAX_NEAREST = 255;

/** Who sits where, and how well they hear each other. Without levels, all hear all. */
export interface SeatsAndLevels {
  positions: SeatingMap;
  levelsDb?: Calibration['levelsDb'];
  /** Left out, any two that have heard each other can be linked. */
  canLink?: (a: number, b: number) => boolean;
}

export type TestedLinks = Fitted & Required<SeatsAndLevels>;

/** For a graph of links that work. */
export function withLinkTest(calibration: Fitted): TestedLinks {
  const margins = new LinkMargins(calibration);
  return { ...calibration, canLink: (a, b) => margins.works(a, b, calibration.stretchDb ?? 0) };
}

/** Stands for the distance of two that do not hear each other. */
const OUT_OF_EARSHOT_M = 1000;

/** The K that a room offers by itself. With 4, six phones are nearly a clique, and elect one member. */
export function suggestedNearest(nodeCount: number): number {
  if (nodeCount === 0) return DEFAULT_NEAREST;
  return clamp(Math.floor(nodeCount / 3), 1, DEFAULT_NEAREST);
}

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
 * How far a node is from each. One that is not on the map goes by loudness, and counts as further
 * than any that is: it picks its own neighbours, and takes nobody's place.
 */
function separationsFrom({ positions, levelsDb, canLink }: SeatsAndLevels, node: number): number[] {
  const from = positions[node];
  return positions.map((to, other) => {
    const out = levelsDb ? levelsDb[node]![other] : 0;
    const back = levelsDb ? levelsDb[other]![node] : 0;
    const inEarshot = canLink ? canLink(node, other) : out !== null || back !== null;
    if (!inEarshot) return OUT_OF_EARSHOT_M;
    if (from && to) return distanceBetween(from, to);
    return OUT_OF_EARSHOT_M / 2 - ((out ?? back)! + (back ?? out)!) / 2;
  });
}

/** The `count` nearest of those that a node can be linked with, and that are `eligible`. The nearest comes first. */
export function nearestTo(
  seating: SeatsAndLevels,
  node: number,
  count: number,
  eligible = (_other: number) => true,
): number[] {
  const metres = separationsFrom(seating, node);
  const candidates = [...metres.keys()].filter(
    (other) => other !== node && metres[other]! < OUT_OF_EARSHOT_M && eligible(other),
  );
  const queue = new TinyQueue(candidates, (a, b) => metres[a]! - metres[b]! || a - b);
  return Array.from({ length: Math.min(count, queue.length) }, () => queue.pop()!);
}

/** Links each node with its nearest. A link holds both ways, so some get more than `count`. */
export function nearestGraph(
  names: readonly string[],
  seating: SeatsAndLevels,
  count: number,
): Graph {
  const choices = names.map((_, node) => nearestTo(seating, node, count));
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
export function layOnSeats(
  { names, offsets, neighbours }: Graph,
  seating: SeatsAndLevels,
  seed: Seed,
  fixed: readonly number[] = [],
): number[] {
  const random = randomStream(seed, 'seats');
  const costs = names.map((_, seat) =>
    separationsFrom(seating, seat).map((metres) => Math.min(metres, 50) ** 2),
  );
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
  }
  return seats;
}

/** Between made-up seats. */
const SEAT_M = 1.4;

/** Seats in rows, a little out of line, for a simulated run whose nodes have none. */
export function inventSeats(count: number, random: Random): Position[] {
  const columns = Math.ceil(Math.sqrt(1.8 * count));
  const seats = Array.from({ length: count }, (_, seat): [number, number] => {
    const row = Math.floor(seat / columns);
    const jitter = () => 0.5 * (random() - 0.5);
    return [SEAT_M * ((seat % columns) + (row % 2) / 2) + jitter(), SEAT_M * row + jitter()];
  });
  return shuffled(seats, random).map(([x, y]) => [hundredths(x), hundredths(y)]);
}

/** A made-up seat for a latecomer, half a seat from one of these. */
export function seatAmong(seats: readonly Position[], random: Random): Position {
  const [x, y] = seats[Math.floor(random() * seats.length)]!;
  const [byX, byY] = turned([SEAT_M / 2, 0], 2 * Math.PI * random());
  return [hundredths(x + byX), hundredths(y + byY)];
}
