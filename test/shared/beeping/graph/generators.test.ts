import { expect, test } from 'vitest';
import { type Point, pairsWithin } from '../../../../shared/beeping/graph/disk.ts';
import {
  generateGraph,
  isGraphSpec,
  spellOut,
} from '../../../../shared/beeping/graph/generators.ts';
import { buildGraph, edgesOf, neighboursOf } from '../../../../shared/beeping/graph/graph.ts';
import { randomStream } from '../../../../shared/random.ts';
import { mean } from '../../../../shared/statistics.ts';

const drawn = (spec: string, seed = 1) =>
  edgesOf(generateGraph(spec, seed)).map((edge) => edge.join('-'));

test.each([
  ['clique:4', '0-1 0-2 0-3 1-2 1-3 2-3'],
  ['ring:4', '0-1 0-3 1-2 2-3'],
  ['ring:2', '0-1'],
  ['ring:1', ''],
  ['path:3', '0-1 1-2'],
  ['star:4', '0-1 0-2 0-3'],
  ['pairs:4', '0-1 2-3'],
  ['Grid: 2 X 3', '0-1 0-3 1-2 1-4 2-5 3-4 4-5'],
  ['gnp:9,0', ''],
])('%s has the right edges', (spec, edges) => {
  expect(drawn(spec).join(' ')).toBe(edges);
});

test.each([
  ['gnp:60,0.1', 177],
  ['disk:60,0.2', 186.1],
])('%s follows its seed, and has the expected number of edges', (spec, expected) => {
  expect(drawn(spec, 1)).toEqual(drawn(spec, 1));
  expect(drawn(spec, 1)).not.toEqual(drawn(spec, 2));
  const counts = Array.from({ length: 200 }, (_, seed) => drawn(spec, seed).length);
  expect(Math.abs(mean(counts) - expected)).toBeLessThan(4);
});

test('the cell search finds the pairs that a full search finds', () => {
  const random = randomStream(1, 'points');
  const points = Array.from(
    { length: 80 },
    (): Point => [random() - 0.5, random() - 0.5, random() / 5],
  );
  const near = points.flatMap(([x, y, z], a) =>
    points.flatMap(([u, v, w], b) =>
      a < b && Math.hypot(x - u, y - v, z - w) <= 0.2 ? [[a, b]] : [],
    ),
  );
  expect(edgesOf(buildGraph(points.map(String), pairsWithin(points, 0.2)))).toEqual(near);
});

test.each([
  ['clique:100000', '20,000,000 edges'],
  ['grid:99999x99999', '2,000,000 nodes'],
  ['ring:0', 'like ring:30'],
  ['ring:2.5', 'like ring:30'],
  ['gnp:5,2', 'from 0 to 1'],
  ['pairs:3', 'even'],
  ['rnig:3', 'not a known graph'],
])('%s is refused', (spec, cause) => {
  expect(() => generateGraph(spec, 1)).toThrow(cause);
});

test('a path is not taken for a generator', () => {
  expect(['ring:3', 'C:\\a.csv', 'a.csv'].map(isGraphSpec)).toEqual([true, false, false]);
});

const degreesOf = (graph) => graph.names.map((_, node) => neighboursOf(graph, node).length);

test.each([
  ['torus:5x6', 4],
  ['regular:20,3', 3],
  ['regular:9,8', 8],
  ['regular:30,14', 14],
  ['regular:10,7', 7],
  ['regular:4,0', 0],
])('every node of %s has %i neighbours', (spec, degree) => {
  for (const seed of [1, 2, 3]) {
    expect(new Set(degreesOf(generateGraph(spec, seed)))).toEqual(new Set([degree]));
  }
});

test('all 16 labelled trees on four nodes come up, and nothing else', () => {
  const drawn = Array.from({ length: 300 }, (_, seed) => generateGraph('tree:4', seed));
  expect(new Set(drawn.map((tree) => `${tree.offsets} ${tree.neighbours}`)).size).toBe(16);
  expect(drawn.every((tree) => tree.neighbours.length === 6 && !degreesOf(tree).includes(0))).toBe(
    true,
  );
});

test.each(['gnp:3000,8/N', 'gnp:3000,8/3000', 'disk:3000,8/N'])(
  '%s has a mean degree of 8',
  (spec) => {
    expect(generateGraph(spec, 1).neighbours.length / 3000).toBeCloseTo(8, 0);
  },
);

test.each(['regular:5,3', 'regular:4,4', 'ring:9,8/N'])('%s is refused', (spec) => {
  expect(() => generateGraph(spec, 1)).toThrow(/No graph of|cannot be read/);
});

test.each([
  ['edges:0-1,1-2,4', 5, '0,1 1,2'],
  ['edges:0', 1, ''],
  ['edges:0-2', 3, '0,2'],
])('%s spells a graph out, and is how that graph is spelled', (spec, nodeCount, edges) => {
  const graph = generateGraph(spec, 1);
  expect(graph.names).toHaveLength(nodeCount);
  expect(edgesOf(graph).join(' ')).toBe(edges);
  expect(spellOut(nodeCount, edgesOf(graph))).toBe(spec);
  expect(() => generateGraph(`${spec}-`, 1)).toThrow('cannot be read');
});
