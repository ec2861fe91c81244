import { mean } from '../../statistics.ts';

export type Position = readonly [xM: number, yM: number];

const POWER_STEPS = 60;

/** A phone that is this far from where it was has moved. Less is the error of the map. */
export const MOVED_M = 1;
/** Beyond so many, it is the maps that differ. */
const MOST_MOVED = 10;

/** By index, since taking the pairs apart would double the time that a hall's map takes. */
export function distanceBetween(a: Position, b: Position): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The shortest way between each two of a connected set, by the distances that are known. */
export function shortestPaths(known: readonly (readonly (number | null)[])[]): Float64Array[] {
  const paths = known.map((row, from) =>
    Float64Array.from(row, (distance, to) => (from === to ? 0 : (distance ?? Infinity))),
  );
  for (const [via, onward] of paths.entries()) {
    for (const row of paths) {
      const first = row[via]!;
      for (let to = 0; to < row.length; to++) row[to] = Math.min(row[to]!, first + onward[to]!);
    }
  }
  return paths;
}

/** The points on a plane whose distances best match these: the two main axes of their products. */
export function classicalScaling(distances: readonly Float64Array[]): Position[] {
  const squares = distances.map((row) => row.map((distance) => distance ** 2));
  const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => {
    let sum = 0;
    for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
    return sum;
  };
  const axes: number[][] = [];
  for (const phase of [1, 2]) {
    let axis = squares.map((_, at) => Math.sin(phase * (at + 1) ** 2));
    let length = 0;
    for (let step = 0; step < POWER_STEPS; step++) {
      let next = squares.map((row) => -dot(row, axis) / 2);
      const centre = mean(next);
      next = next.map((value) => value - centre);
      for (const earlier of axes) {
        const along = dot(next, earlier) / (dot(earlier, earlier) || 1);
        next = next.map((value, at) => value - along * earlier[at]!);
      }
      length = Math.sqrt(dot(next, next));
      axis = next.map((value) => value / (length || 1));
    }
    axes.push(axis.map((value) => value * Math.sqrt(length)));
  }
  return squares.map((_, at) => [axes[0]![at]!, axes[1]![at]!]);
}

/** Turns by an angle about the origin, after mirroring left and right if asked. */
export function turned([x, y]: Position, radians: number, mirror = false): Position {
  const [across, cos, sin] = [mirror ? -x : x, Math.cos(radians), Math.sin(radians)];
  return [across * cos - y * sin, across * sin + y * cos];
}

/** The turn, mirroring and shift that bring each first point closest to its second. */
function alignment(
  pairs: readonly (readonly [Position, Position])[],
): (point: Position) => Position {
  if (pairs.length === 0) return (point) => point;
  const centreOf = (side: 0 | 1): Position => [
    mean(pairs.map((pair) => pair[side][0])),
    mean(pairs.map((pair) => pair[side][1])),
  ];
  const [from, to] = [centreOf(0), centreOf(1)];
  const minus = ([x, y]: Position, [byX, byY]: Position): Position => [x - byX, y - byY];
  const [plain, mirrored] = [false, true].map((mirror) => {
    let [along, across] = [0, 0];
    for (const [first, second] of pairs) {
      const [[x, y], [toX, toY]] = [turned(minus(first, from), 0, mirror), minus(second, to)];
      along += x * toX + y * toY;
      across += x * toY - y * toX;
    }
    return { mirror, radians: Math.atan2(across, along), fit: Math.hypot(along, across) };
  });
  const { radians, mirror } = mirrored!.fit > plain!.fit ? mirrored! : plain!;
  return (point) => {
    const [x, y] = turned(minus(point, from), radians, mirror);
    return [x + to[0], y + to[1]];
  };
}

/** The few phones that have moved must not turn the map, so the worst fits are left out in turn. */
export function alignmentDespiteMoves(pairs: readonly (readonly [Position, Position])[]) {
  const kept = [...pairs];
  const mostLeftOut = Math.min(MOST_MOVED, Math.floor(pairs.length / 3));
  for (;;) {
    const align = alignment(kept);
    const errorsM = kept.map(([now, before]) => distanceBetween(align(now), before));
    const worstM = Math.max(0, ...errorsM);
    if (worstM <= MOVED_M || pairs.length - kept.length >= mostLeftOut) return align;
    kept.splice(errorsM.indexOf(worstM), 1);
  }
}
