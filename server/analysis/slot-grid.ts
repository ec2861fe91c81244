import { mean } from '../../shared/statistics.ts';
import type { FoundBeep } from './beep-finder.ts';

/** Where the slots of a recording lie. */
export interface Grid {
  /** The start of the cycle of hops that holds the first beep. It may precede the recording. */
  offsetMs: number;
  /** How much faster the player's clock ran than the recorder's. */
  driftPpm: number;
  /** How many of the beeps lie on it. */
  beeps: number;
}

/** Sound cards are within 100 ppm or so of each other. */
const MOST_DRIFT_PPM = 1000;
const BIN_MS = 10;
/** A beep lies on its slot if it is no further off than this. */
export const ON_GRID_MS = 2.5 * BIN_MS;
/** A drift that moves the last beep by less than this, or than its own error, is none. */
const LEAST_DRIFT = { ms: 3, errors: 4 };

const modulo = (value: number, period: number) => ((value % period) + period) % period;

/** The slots on which the most beeps lie, each with the tones of its slot. */
export function fitGrid(
  beeps: readonly FoundBeep[],
  slotMs: number,
  hops: number,
): Grid | undefined {
  if (beeps.length === 0) return undefined;
  const cycleMs = hops * slotMs;
  const spanMs = Math.max(1, beeps[beeps.length - 1]!.atMs - beeps[0]!.atMs);
  const phaseOf = ({ atMs, hop }: FoundBeep, rate: number) =>
    modulo(atMs * rate - hop * slotMs, cycleMs);

  // Coarse: for each drift, the fullest three bins of phase.
  const bins = new Int32Array(Math.ceil(cycleMs / BIN_MS));
  let best = { count: 0, rate: 1, phaseMs: 0 };
  for (let tried = 0; (tried * BIN_MS) / 2 / spanMs <= MOST_DRIFT_PPM / 1e6; tried++) {
    const rate = 1 + ((-1) ** tried * Math.ceil(tried / 2) * BIN_MS) / spanMs;
    bins.fill(0);
    for (const beep of beeps) bins[Math.floor(phaseOf(beep, rate) / BIN_MS)]!++;
    for (const [bin, own] of bins.entries()) {
      const count =
        1.01 * own + bins[modulo(bin - 1, bins.length)]! + bins[(bin + 1) % bins.length]!;
      if (count > best.count) best = { count, rate, phaseMs: (bin + 0.5) * BIN_MS };
    }
  }

  // Fine: a line through the beeps in those bins.
  const points = beeps.flatMap((beep) => {
    const cycles = (beep.atMs * best.rate - beep.hop * slotMs - best.phaseMs) / cycleMs;
    const cycle = Math.round(cycles);
    const dueMs = cycle * cycleMs + beep.hop * slotMs;
    return Math.abs(cycles - cycle) * cycleMs <= ON_GRID_MS
      ? { cycle, dueMs, lateMs: beep.atMs - dueMs }
      : [];
  });
  const [middleMs, lateMs] = [
    mean(points.map((one) => one.dueMs)),
    mean(points.map((one) => one.lateMs)),
  ];
  const spread = mean(points.map(({ dueMs }) => (dueMs - middleMs) ** 2));
  const fitted = mean(points.map((one) => (one.dueMs - middleMs) * (one.lateMs - lateMs))) / spread;
  const residue = mean(
    points.map((one) => (one.lateMs - lateMs - fitted * (one.dueMs - middleMs)) ** 2),
  );
  const error = Math.sqrt(residue / spread / (points.length - 2));
  const drifts =
    Math.abs(fitted) > Math.max(LEAST_DRIFT.ms / spanMs, LEAST_DRIFT.errors * error) &&
    Math.abs(fitted) < (2 * MOST_DRIFT_PPM) / 1e6;
  const slope = drifts ? fitted : 0;
  const firstMs = points[0]!.cycle * cycleMs;
  return {
    offsetMs: firstMs + lateMs + slope * (firstMs - middleMs),
    driftPpm: 1e6 * (1 / (1 + slope) - 1),
    beeps: points.length,
  };
}
