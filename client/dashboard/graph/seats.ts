import type { Position } from '../../../shared/beeping/graph/scaling.ts';

/** A map of one table, or of devices that are wired together, is not blown up beyond this. */
const LEAST_SPACING_M = 0.5;

export interface SeatedLayout {
  /** Where each node belongs, in the layout's units. */
  anchors: { x: number; y: number }[];
  unitsPerM: number;
  /** Where the rows of nodes that are not on the map begin, if there are any. */
  unplaced?: { x: number; y: number };
}

/** Scales a seating map so that its nodes lie about `spacing` apart, with the rest in rows below. */
export function onSeats(positions: readonly (Position | null)[], spacing: number): SeatedLayout {
  const placed = positions.filter((position) => position !== null);
  const extent = (axis: 0 | 1) => {
    const values = placed.map((position) => position[axis]);
    return { low: Math.min(...values), span: Math.max(...values) - Math.min(...values) };
  };
  const [across, down] = [extent(0), extent(1)];
  const spacingM = Math.max(
    LEAST_SPACING_M,
    Math.sqrt((across.span * down.span) / placed.length),
    Math.max(across.span, down.span) / placed.length,
  );
  const unitsPerM = spacing / spacingM;
  const corner = {
    x: across.low * unitsPerM,
    y: (down.low + down.span) * unitsPerM + 1.6 * spacing,
  };
  const columns = Math.ceil(
    Math.max((across.span * unitsPerM) / spacing, 1.5 * Math.sqrt(positions.length)),
  );
  let waiting = 0;
  const anchors = positions.map((position) => {
    if (position) return { x: position[0] * unitsPerM, y: position[1] * unitsPerM };
    const [row, column] = [Math.floor(waiting / columns), waiting++ % columns];
    return { x: corner.x + column * spacing, y: corner.y + row * spacing };
  });
  return { anchors, unitsPerM, unplaced: waiting > 0 ? corner : undefined };
}
