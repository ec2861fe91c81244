import { lastOf } from '../../../lists.ts';
import type { Fixed } from './device-calibration.ts';
import type { Hearings } from './hearings.ts';
import { LeastSquares } from './least-squares.ts';
import { solvePotentials } from './potentials.ts';

/** Bounds on what the air can add to a delay: 50 m of flight, and latency that moved meanwhile. */
const FLIGHT_MS = { least: -60, most: 150 };

/** An exchange that is this far off counts half. The first sweeps forgive more. */
const TOLERANCES_MS = [8, 8, 4, 4, 2, 2, 1, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.5];
/** An exchange that fits this well vouches for the clocks at both of its calls. */
const FITS_MS = 1.5;
/** After a stall few exchanges may be left, and one or two of them can fit a wrong clock. */
const LEAST_AFTER_STALL = 3;

/** An exchange is timed to about 0.25 ms, and audio clocks are about 0.06 ms a second apart. */
const DRIFT_WEIGHT = (0.25 / 0.06) ** 2;
/** Keeps an offset where it is, if no exchange says otherwise. */
const OFFSET_WEIGHT = 0.01;

/** More would cost time, and gain nothing. */
const MOST_EXCHANGES = 60;
/** The exchange of this rank, by its flight, counts half. */
const TRUSTED_EXCHANGES = 4;

/**
 * How late a device's count of samples has the sound, during a roll call: its input latency, which
 * steps at each stall, and the drift of its audio clock.
 */
export class InputClock {
  /** For the stretch before the first stall, and for that after each. */
  readonly offsetsMs: number[];
  driftMsPerS = 0;
  readonly #stalls: readonly number[];
  readonly #timesMs: readonly number[];
  readonly #confirmed = new Set<number>();

  constructor(offsetMs: number, stalls: readonly number[], timesMs: readonly number[]) {
    this.offsetsMs = [offsetMs, ...stalls.map(() => offsetMs)];
    this.#stalls = stalls;
    this.#timesMs = timesMs;
  }

  stretchOf(call: number): number {
    let stretch = 0;
    for (const stall of this.#stalls) if (stall <= call) stretch++;
    return stretch;
  }

  /** From the middle of the roll call. */
  secondsTo(call: number): number {
    return (this.#timesMs[call]! - lastOf(this.#timesMs)! / 2) / 1000;
  }

  lateMs(call: number): number {
    return this.offsetsMs[this.stretchOf(call)]! + this.driftMsPerS * this.secondsTo(call);
  }

  confirm(call: number): void {
    this.#confirmed.add(this.stretchOf(call));
  }

  isConfirmed(call: number): boolean {
    return this.#confirmed.has(this.stretchOf(call));
  }
}

/** A device and another have each heard a call of the other. */
interface Exchange {
  other: number;
  ownCall: number;
  otherCall: number;
  /** This device's clock minus the other's, summed over the two calls. The flights cancel. */
  differenceMs: number;
  flightMs: number;
}

/**
 * Sound takes the same time in both directions, even by a detour. So the two directions of a pair
 * differ only by its clocks. These are found up to a constant for each part of the room that hears
 * itself. That is chosen so that the typical round trip splits in half, or as the `fixed` devices have it.
 */
export function fitInputClocks(hearings: Hearings, fixed: Fixed = []): InputClock[] {
  const { devices, plan, reports, callsOf } = hearings;
  const exchanges = devices.map((device) => exchangesOf(device, hearings));
  // It is the input that moves during a run, so a fixed device that has called goes by its output.
  const guessesMs = callsOf.map(([call], device) => {
    const known = fixed[device];
    if (call === undefined) return known?.inputMs ?? 0;
    const roundTripMs = hearings.roundTripMs(call);
    return roundTripMs - (known?.outputMs ?? roundTripMs / 2);
  });
  const skews = exchanges.map((own, device) =>
    own.map(({ other, differenceMs }) => ({
      other,
      by: differenceMs / 2 - guessesMs[device]! + guessesMs[other]!,
    })),
  );
  const skewsMs = solvePotentials(skews, (device) => fixed[device] !== undefined);
  const clocks = devices.map(
    (at) => new InputClock(guessesMs[at]! + skewsMs[at]!, reports[at]?.stalls ?? [], plan.timesMs),
  );

  for (const toleranceMs of TOLERANCES_MS) {
    for (const [device, clock] of clocks.entries())
      refit(clock, exchanges[device]!, clocks, toleranceMs);
  }
  for (const [device, clock] of clocks.entries()) confirm(clock, exchanges[device]!, clocks);
  return clocks;
}

/** The nearest first. */
function exchangesOf(device: number, hearings: Hearings): Exchange[] {
  const exchanges: Exchange[] = [];
  for (const [otherCall, other] of hearings.plan.callers.entries()) {
    const inMs = other === device ? undefined : hearings.laterMs(otherCall, device);
    if (inMs === undefined) continue;
    for (const ownCall of hearings.callsOf[device]!) {
      const outMs = hearings.laterMs(ownCall, other);
      if (outMs === undefined) continue;
      const flightMs = (inMs + outMs) / 2;
      if (flightMs < FLIGHT_MS.least || flightMs > FLIGHT_MS.most) continue;
      exchanges.push({ other, ownCall, otherCall, differenceMs: inMs - outMs, flightMs });
    }
  }
  return exchanges.sort((a, b) => a.flightMs - b.flightMs).slice(0, MOST_EXCHANGES);
}

function errorMsOf(exchange: Exchange, clock: InputClock, clocks: readonly InputClock[]): number {
  const { other, ownCall, otherCall, differenceMs } = exchange;
  const aheadMs = (call: number) => clock.lateMs(call) - clocks[other]!.lateMs(call);
  return differenceMs - aheadMs(ownCall) - aheadMs(otherCall);
}

/**
 * An exchange across a stall gives only the sum of two offsets. So a clock is known only if exchanges
 * within one stretch fit it.
 */
function confirm(clock: InputClock, exchanges: readonly Exchange[], clocks: readonly InputClock[]) {
  const fitting = exchanges.filter((one) => Math.abs(errorMsOf(one, clock, clocks)) <= FITS_MS);
  const withinOne = fitting.filter(
    ({ ownCall, otherCall }) => clock.stretchOf(ownCall) === clock.stretchOf(otherCall),
  );
  if (withinOne.length < (clock.offsetsMs.length > 1 ? LEAST_AFTER_STALL : 1)) return;
  for (const { ownCall, otherCall } of fitting) {
    clock.confirm(ownCall);
    clock.confirm(otherCall);
  }
}

/**
 * Beyond the nearest, one of the two may have heard only a reflection. A faint microphone does that
 * with most callers, and by a like amount, which would pass for the error of its clock.
 */
function trustIn(rank: number): number {
  return 1 / (1 + (rank / TRUSTED_EXCHANGES) ** 2);
}

/** Moves one clock to fit the others. An exchange counts the less the worse it fits. */
function refit(
  clock: InputClock,
  exchanges: readonly Exchange[],
  clocks: readonly InputClock[],
  toleranceMs: number,
): void {
  const { offsetsMs } = clock;
  const drift = offsetsMs.length;
  const fit = new LeastSquares(drift + 1);
  const factors = new Float64Array(drift + 1);
  for (const [rank, exchange] of exchanges.entries()) {
    factors.fill(0);
    for (const call of [exchange.ownCall, exchange.otherCall]) {
      factors[clock.stretchOf(call)]!++;
      factors[drift]! += clock.secondsTo(call);
    }
    const errorMs = errorMsOf(exchange, clock, clocks);
    fit.add(factors, errorMs, trustIn(rank) / (1 + (errorMs / toleranceMs) ** 2));
  }
  for (const stretch of offsetsMs.keys()) fit.expect(stretch, 0, OFFSET_WEIGHT);
  fit.expect(drift, -clock.driftMsPerS, DRIFT_WEIGHT);

  const changes = fit.solve();
  for (const stretch of offsetsMs.keys()) offsetsMs[stretch]! += changes[stretch]!;
  clock.driftMsPerS += changes[drift]!;
}
