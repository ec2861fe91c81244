import { classicalScaling, type Position, shortestPaths } from '../../graph/scaling.ts';
import { hundredths } from '../../numbers.ts';
import { median } from '../../statistics.ts';
import { mapInSteps, type Steps } from '../../steps.ts';

export const SOUND_M_PER_S = 343;

/** Metres, up to rotation and mirror image. Null for a device that could not be placed. */
export type SeatingMap = (Position | null)[];

/** Three distances fix a point on a plane. */
const LEAST_PAIRS = 3;

/** A distance that is this far off counts half. The first stages forgive more. */
const TOLERANCES_M = [2, 1, 0.5, 0.3];
const SWEEPS = 15;

/** Beyond this, reflections blur a pair's timing or take its place, and it counts less. */
const DIRECT_M = 2.5;

/** A device is not placed if its distances to half of its nearest are further off than this. */
const MISFIT = { pairs: 12, mostM: 1 };

/** Triangles are sampled: each device with its partners so many further on in the list. */
const TRIANGLE_STEPS = [1, 2, 5];

type Distances = readonly (readonly (number | null)[])[];

interface Pair {
  other: number;
  distanceM: number;
}

/** Places devices from the distances between them, which are null where unknown. */
export function* placeDevices(distancesM: Distances): Steps<SeatingMap> {
  const devices = largestRigidPart(distancesM, yield* consistentDevices(distancesM));
  // Each device's, the shortest first.
  const pairs = yield* mapInSteps(devices, (device) =>
    devices
      .flatMap((other, at) => {
        const distanceM = distancesM[device]![other] ?? null;
        return other === device || distanceM === null ? [] : [{ other: at, distanceM }];
      })
      .sort((a, b) => a.distanceM - b.distanceM),
  );
  const known = devices.map((device) => devices.map((other) => distancesM[device]![other] ?? null));
  const positions = yield* classicalScaling(yield* shortestPaths(known));
  for (const toleranceM of TOLERANCES_M) {
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const [at, own] of pairs.entries()) {
        positions[at] = fitted(positions[at]!, own, positions, toleranceM);
      }
      yield;
    }
    for (const [at, own] of pairs.entries()) {
      positions[at] = bestOfRestarts(positions[at]!, own, positions, toleranceM);
      yield;
    }
  }

  const map: SeatingMap = distancesM.map(() => null);
  for (const [at, device] of devices.entries()) {
    const [x, y] = positions[at]!;
    const fittedM = (pair: Pair) => pair.distanceM + errorOf([x, y], pair, positions);
    const nearest = pairs[at]!.sort((a, b) => fittedM(a) - fittedM(b)).slice(0, MISFIT.pairs);
    const misfitM = median(nearest.map((pair) => Math.abs(errorOf([x, y], pair, positions))));
    if (!(misfitM > MISFIT.mostM)) map[device] = [hundredths(x), hundredths(y)];
    yield;
  }
  return map;
}

/** Leaves out a device whose distances make impossible triangles far more often than the others' do. */
function* consistentDevices(distancesM: Distances): Steps<number[]> {
  const shares = yield* mapInSteps(distancesM, (row) => {
    const triangles = row.flatMap((first, a) =>
      TRIANGLE_STEPS.map((step) => (a + step) % row.length)
        .map((b) => [first, row[b], distancesM[a]![b]])
        .filter((sides): sides is number[] => !sides.includes(null)),
    );
    const impossible = triangles.filter(
      (sides) => 2 * Math.max(...sides) > sides[0]! + sides[1]! + sides[2]! + MISFIT.mostM,
    );
    return impossible.length / (triangles.length || 1);
  });
  const most = Math.max(0.4, 2 * median(shares));
  return [...shares.keys()].filter((device) => shares[device]! <= most);
}

/** The most devices that are connected, and of which each has distances enough to the others. */
function largestRigidPart(distancesM: Distances, devices: number[]): number[] {
  const partners = (device: number, among: number[]) =>
    among.filter((other) => other !== device && distancesM[device]![other] !== null);
  let left = devices;
  const least = Math.min(LEAST_PAIRS, left.length - 1);
  for (let before = Infinity; left.length < before; ) {
    before = left.length;
    left = left.filter((device, _, all) => partners(device, all).length >= least);
  }
  let largest: number[] = [];
  while (left.length > largest.length) {
    const part = new Set(left.slice(0, 1));
    for (const device of part) for (const other of partners(device, left)) part.add(other);
    if (part.size > largest.length) largest = left.filter((device) => part.has(device));
    left = left.filter((device) => !part.has(device));
  }
  return largest;
}

function errorOf([x, y]: Position, { other, distanceM }: Pair, positions: Position[]): number {
  const [otherX, otherY] = positions[other]!;
  return Math.sqrt((x - otherX) ** 2 + (y - otherY) ** 2) - distanceM;
}

function trustIn({ distanceM }: Pair): number {
  // A fourth power is several times slower than a square of a square.
  const square = (distanceM / DIRECT_M) ** 2;
  return 1 / (1 + square * square);
}

/** One step of stress majorization, in which a pair counts the less the worse it fits. */
function fitted(
  from: Position,
  pairs: Pair[],
  positions: Position[],
  toleranceM: number,
): Position {
  const [x, y] = from;
  let [moveX, moveY, total] = [0, 0, 0];
  for (const pair of pairs) {
    const [otherX, otherY] = positions[pair.other]!;
    const errorM = errorOf(from, pair, positions);
    const weight = trustIn(pair) / (1 + (errorM / toleranceM) ** 2);
    const share = (weight * errorM) / (errorM + pair.distanceM || 1);
    moveX += share * (otherX - x);
    moveY += share * (otherY - y);
    total += weight;
  }
  return total > 0 ? [x + moveX / total, y + moveY / total] : from;
}

/** A device can be stuck on the wrong side of its neighbours. It is tried again from their seats. */
function bestOfRestarts(from: Position, pairs: Pair[], positions: Position[], toleranceM: number) {
  const nearest = pairs.slice(0, LEAST_PAIRS);
  const tries = [from, ...nearest.map(({ other }) => positions[other]!)].map((start) => {
    let position = start;
    for (let step = 0; step < 8; step++) position = fitted(position, pairs, positions, toleranceM);
    const cost = pairs.reduce(
      (sum, pair) =>
        sum + trustIn(pair) * Math.log1p((errorOf(position, pair, positions) / toleranceM) ** 2),
      0,
    );
    return { position, cost };
  });
  return tries.reduce((best, one) => (one.cost < best.cost ? one : best)).position;
}
