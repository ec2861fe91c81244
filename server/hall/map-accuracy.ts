import {
  alignmentDespiteMoves,
  distanceBetween,
  type Position,
} from '../../shared/beeping/graph/scaling.ts';
import { median } from '../../shared/statistics.ts';

/** How well a run's map and links fit where the phones really are. */
export interface MapAccuracy {
  /** How many phones are on the map. */
  placed: number;
  /** Of those, from their true seats, once the map is turned to fit. Null if there are none. */
  medianErrorM: number | null;
  /** The share of each phone's true three nearest that it has a link with. Null for a lone phone. */
  trueNeighbours: number | null;
}

const TRUE_NEAREST = 3;

/** How far each placed node is from its true seat, once the map is turned to fit. */
export function placeErrorsM(
  map: readonly (Position | null | undefined)[],
  seats: readonly Position[],
): number[] {
  const pairs = map.flatMap((position, at) => (position ? [[position, seats[at]!] as const] : []));
  const align = alignmentDespiteMoves(pairs);
  return pairs.map(([position, seat]) => distanceBetween(align(position), seat));
}

export function mapAccuracy(
  map: readonly (Position | null | undefined)[],
  seats: readonly Position[],
  areLinked: (a: number, b: number) => boolean,
): MapAccuracy {
  const errorsM = placeErrorsM(map, seats);
  const linked = seats.flatMap((seat, node) => {
    const distanceM = (other: number) => distanceBetween(seat, seats[other]!);
    return [...seats.keys()]
      .filter((other) => other !== node)
      .sort((a, b) => distanceM(a) - distanceM(b))
      .slice(0, TRUE_NEAREST)
      .map((other) => areLinked(node, other));
  });
  return {
    placed: errorsM.length,
    medianErrorM: errorsM.length > 0 ? median(errorsM) : null,
    trueNeighbours: linked.length > 0 ? linked.filter(Boolean).length / linked.length : null,
  };
}
