import type { Random } from '../../random.ts';

export type Point = readonly [x: number, y: number, z: number];

const STEPS = [-1, 0, 1];

/** Lets a pair that is one radius apart on paper be joined, whatever the rounding. */
const ROUNDING = 1 + 1e-9;

export function pointsInSquare(count: number, random: Random): Point[] {
  return Array.from({ length: count }, () => [random(), random(), 0]);
}

/** The pairs of points at most `radius` apart. Only points in touching cells are compared. */
export function* pairsWithin(
  points: readonly Point[],
  radius: number,
): Generator<[number, number]> {
  const reach = radius * ROUNDING;
  const cellSize = reach || 1;
  const columns = new Map<number, Map<number, number[]>>();
  for (const [node, [x, y, z]] of points.entries()) {
    const column = Math.floor(x / cellSize);
    const row = Math.floor(y / cellSize);
    for (const right of STEPS) {
      const cells = columns.get(column + right);
      for (const up of STEPS) {
        for (const other of cells?.get(row + up) ?? []) {
          const at = points[other]!;
          if ((at[0] - x) ** 2 + (at[1] - y) ** 2 + (at[2] - z) ** 2 <= reach ** 2) {
            yield [other, node];
          }
        }
      }
    }
    const cells = columns.get(column) ?? new Map<number, number[]>();
    const cell = cells.get(row) ?? [];
    cell.push(node);
    columns.set(column, cells.set(row, cell));
  }
}

/** A quick lower bound: all points in one cube, whose diagonal is the radius, are pairs. */
export function fewestPairsWithin(points: readonly Point[], radius: number): number {
  const side = radius / Math.sqrt(3);
  const counts = new Map<string, number>();
  let pairs = 0;
  for (const point of points) {
    const cube = point.map((value) => (side > 0 ? Math.floor(value / side) : value)).join();
    const others = counts.get(cube) ?? 0;
    counts.set(cube, others + 1);
    pairs += others;
  }
  return pairs;
}
