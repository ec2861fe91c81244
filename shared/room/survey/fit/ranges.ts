import { tenths } from '../../../numbers.ts';
import type { Flights } from '../../../sound/beep/settings.ts';
import { median, quantile } from '../../../statistics.ts';
import type { Hearings } from './hearings.ts';
import type { InputClock } from './input-clocks.ts';

export const SOUND_M_PER_S = 343;

/** How far sound travelled between a device and another. By a reflection, that is too far. */
export interface Range {
  other: number;
  distanceM: number;
  /** Each has heard the other, by a path of the same length. Noise hardly ever does that. */
  bothWays: boolean;
}

/** A caller times its own call after the way from its speaker to its microphone. */
const OWN_PATH_M = 0.1;

/** Two directions took the same path if they agree this well. */
const SAME_PATH_M = 0.5;

/** No error of timing makes a range shorter than this. A click before the chirp does. */
const SHORTEST_M = -1;

/** Turns the times of a roll call into distances, once the clocks are fitted. */
export class Ranging {
  readonly hearings: Hearings;
  readonly clocks: readonly InputClock[];
  /** By device, the shortest first. */
  readonly ranges: readonly Range[][];

  constructor(hearings: Hearings, clocks: readonly InputClock[]) {
    this.hearings = hearings;
    this.clocks = clocks;
    this.ranges = hearings.devices.map((device) => this.#rangesOf(device));
  }

  /** Two directions that disagree give a range each. */
  #rangesOf(device: number): Range[] {
    const ranges: Range[] = [];
    for (const other of this.clocks.keys()) {
      if (other === device) continue;
      const both = [this.#shortestM(device, other), this.#shortestM(other, device)] as const;
      const bothWays = Math.abs(both[0] - both[1]) <= SAME_PATH_M;
      for (const distanceM of bothWays ? [(both[0] + both[1]) / 2] : both) {
        if (distanceM < Infinity)
          ranges.push({ other, distanceM: Math.max(0, distanceM), bothWays });
      }
    }
    return shortestFirst(ranges);
  }

  /**
   * Ranges that do without the device's own clock. Those of one group are all off by the same
   * unknown amount: there is one for each of its calls, and one for each stretch of its listening.
   */
  offsetRangesOf(device: number): Range[][] {
    const { plan, callsOf } = this.hearings;
    const clock = this.clocks[device]!;
    const rangeTo = (other: number, distanceM: number | undefined): Range | [] =>
      other === device || distanceM === undefined ? [] : { other, distanceM, bothWays: false };

    const called = callsOf[device]!.map((call) =>
      this.clocks.flatMap((theirs, other) =>
        theirs.isConfirmed(call) ? rangeTo(other, this.distanceM(call, other)) : [],
      ),
    );
    const heard = clock.offsetsMs.map((_, stretch) =>
      plan.callers.flatMap((other, call) =>
        clock.stretchOf(call) === stretch && this.#isPlacedInTime(call)
          ? rangeTo(other, this.distanceM(call, device))
          : [],
      ),
    );
    return [...called, ...heard].map(shortestFirst);
  }

  #shortestM(caller: number, listener: number): number {
    let leastM = Infinity;
    for (const call of this.hearings.callsOf[caller]!) {
      if (!this.#isPlacedInTime(call) || !this.clocks[listener]!.isConfirmed(call)) continue;
      const distanceM = this.distanceM(call, listener) ?? Infinity;
      if (distanceM >= SHORTEST_M) leastM = Math.min(leastM, distanceM);
    }
    return leastM;
  }

  #isPlacedInTime(call: number): boolean {
    const caller = this.hearings.plan.callers[call]!;
    return this.clocks[caller]!.isConfirmed(call);
  }

  /** By the two clocks, whether or not they are known to be right. */
  distanceM(call: number, listener: number): number | undefined {
    const laterMs = this.hearings.laterMs(call, listener);
    if (laterMs === undefined) return undefined;
    const caller = this.hearings.plan.callers[call]!;
    const aheadMs = this.clocks[listener]!.lateMs(call) - this.clocks[caller]!.lateMs(call);
    return ((laterMs - aheadMs) * SOUND_M_PER_S) / 1000 + OWN_PATH_M;
  }
}

function shortestFirst(ranges: Range[]): Range[] {
  return ranges.sort((a, b) => a.distanceM - b.distanceM);
}

export function flightMsOver(distanceM: number): number {
  return (1000 * distanceM) / SOUND_M_PER_S;
}

/** Leaves out the odd delay that was taken from an echo, or made up. */
const FURTHEST_SHARE = 0.9;

export function flightsOver(paths: readonly { distanceM: number }[]): Flights {
  const flightsMs = paths.map(({ distanceM }) => flightMsOver(distanceM));
  return {
    typical: tenths(median(flightsMs) || 0),
    longest: tenths(quantile(flightsMs, FURTHEST_SHARE) || 0),
  };
}
