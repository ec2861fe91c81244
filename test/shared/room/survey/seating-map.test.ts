import { expect, test } from 'vitest';
import { placeErrorsM } from '../../../../server/hall/map-accuracy.ts';
import { generateGraph } from '../../../../shared/beeping/graph/generators.ts';
import { edgesOf, neighboursOf, numberedNames } from '../../../../shared/beeping/graph/graph.ts';
import { distanceBetween } from '../../../../shared/beeping/graph/scaling.ts';
import { randomStream } from '../../../../shared/random.ts';
import { drawMap, placeOn } from '../../../../shared/room/survey/fit/seating-map.ts';
import {
  layOnSeats,
  nearestCountOf,
  nearestGraph,
} from '../../../../shared/room/survey/links/neighbours.ts';
import { mean, median } from '../../../../shared/statistics.ts';
import { scatteredSeats } from '../../../support/hall.ts';

const seats = scatteredSeats(40);

/** `measure` may change a true distance, or lose it. It is asked once for each pair. */
function placementOf(
  points,
  measure = (metres: number, _a: number, _b: number): number | null => metres,
) {
  const ranges = points.map(() => []);
  for (let a = 0; a < points.length; a++) {
    for (let b = 0; b < a; b++) {
      const distanceM = measure(distanceBetween(points[a], points[b]), a, b);
      if (distanceM === null) continue;
      ranges[a].push({ other: b, distanceM, bothWays: true });
      ranges[b].push({ other: a, distanceM, bothWays: true });
    }
  }
  for (const own of ranges) own.sort((a, b) => a.distanceM - b.distanceM);
  return placeOn(drawMap(ranges), [...points.keys()], { ranges, offsetRangesOf: () => [] });
}

const mapOf = (points, measure?) => placementOf(points, measure).map(({ position }) => position);

test.each([1, 2, 3, 4, 40])('%i seats are found from their distances', (count) => {
  const errorsM = placeErrorsM(mapOf(seats.slice(0, count)), seats);
  expect(errorsM).toHaveLength(count);
  expect(Math.max(...errorsM)).toBeLessThan(0.02);
});

test('a single row, and devices that are all in one place, are placed', () => {
  const row = [0, 1, 2, 3, 4].map((x) => [x, 0]);
  expect(Math.max(...placeErrorsM(mapOf(row), row))).toBeLessThan(0.05);
  expect(mapOf(Array(4).fill([1, 1]))).toEqual(Array(4).fill([0, 0]));
});

test('pairs that are missing or timed from a reflection move no seat far', () => {
  const random = randomStream(1, 'faults');
  const map = mapOf(seats, (metres) => {
    if (metres > 7 || random() < 0.2) return null;
    return metres + 0.2 * (random() - 0.5) + (random() < 0.15 ? 1 + 8 * random() : 0);
  });
  const errorsM = placeErrorsM(map, seats);
  expect(errorsM).toHaveLength(40);
  expect(median(errorsM)).toBeLessThan(0.08);
  expect(Math.max(...errorsM)).toBeLessThan(0.4);
});

test('a device with too few distances, or with nonsense for them, is left off the map', () => {
  const random = randomStream(1, 'nonsense');
  const map = mapOf(seats, (metres, a, b) => {
    if (b === 0) return a < 2 ? metres : null;
    return a === 39 ? 30 * random() : metres;
  });
  expect([...map.keys()].filter((device) => !map[device])).toEqual([0, 39]);
  expect(Math.max(...placeErrorsM(map, seats))).toBeLessThan(0.1);
});

test('a seat is doubtful if its mirror image fits as well', () => {
  const placements = placementOf(seats, (metres, a, b) => (b > 0 || a < 3 ? metres : null));
  expect(placements.map(({ position }) => position)).not.toContain(null);
  expect([...placements.keys()].filter((device) => placements[device].doubtful)).toEqual([0]);
});

test.each([2, 3, 4])('in a group of %i whose ranges all fit, no seat is doubtful', (count) => {
  expect(placementOf(seats.slice(0, count)).map(({ doubtful }) => doubtful)).not.toContain(true);
});

test('of two groups that do not hear each other, the larger is placed', () => {
  const map = mapOf(seats.slice(0, 12), (metres, a, b) => (a < 5 === b < 5 ? metres : null));
  expect(map.map(Boolean)).toEqual([...Array(5).fill(false), ...Array(7).fill(true)]);
});

test('near:K links each node with its K nearest, and a link holds both ways', () => {
  const positions = [0, 1, 3, 7].map((x) => [x, 0]);
  const edges = (count) => edgesOf(nearestGraph(numberedNames(4), { positions }, count)).join(' ');
  expect([1, 2, 9].map(edges)).toEqual([
    '0,1 1,2 2,3',
    '0,1 0,2 1,2 1,3 2,3',
    '0,1 0,2 0,3 1,2 1,3 2,3',
  ]);
});

test('a node that is not on the map is linked by loudness, and never to one out of earshot', () => {
  const positions = [[0, 0], [1, 0], [2, 0], null];
  const levelsDb = [
    [-20, -40, -46, null],
    [-40, -20, -40, -60],
    [-46, -40, -20, -50],
    [null, -60, null, -20],
  ];
  const linked = (count) => [
    ...neighboursOf(nearestGraph(numberedNames(4), { positions, levelsDb }, count), 3),
  ];
  expect([1, 3].map(linked)).toEqual([[2], [1, 2]]);
});

test('reads the K of near:K, and says how to write it', () => {
  expect(['near:3', ' Near : 12', 'near', 'ring:4', 'nearly'].map(nearestCountOf)).toEqual([
    3,
    12,
    4,
    undefined,
    undefined,
  ]);
  for (const text of ['near:0', 'near:x', 'near:2.5', 'near:']) {
    expect(() => nearestCountOf(text)).toThrow('like near:4');
  }
});

test.each(['ring:40', 'grid:5x8'])('%s is laid on the seats with short links', (spec) => {
  const graph = generateGraph(spec, 1);
  const meanLinkM = (order) =>
    mean(edgesOf(graph).map(([a, b]) => distanceBetween(seats[order[a]], seats[order[b]])));
  const order = layOnSeats(graph, { positions: seats }, 1, [7]);
  expect(order.toSorted((a, b) => a - b)).toEqual([...seats.keys()]);
  expect(order[7]).toBe(7);
  expect(meanLinkM(order)).toBeLessThan(0.45 * meanLinkM([...seats.keys()]));
});
