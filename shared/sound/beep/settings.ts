import type { Listening } from './detector.ts';
import type { SignalPlan } from './signal-plan.ts';

/** How long the beeps that a device listens for are in the air. */
export interface Flights {
  typical: number;
  longest: number;
}

/** When a device's sounds leave, and when those of others arrive. */
export interface Timing {
  outputMs: number;
  inputMs: number;
  flightMs: Flights;
}

/** All that one node's physical layer needs for a run. Plain JSON. */
export interface AcousticSettings extends Timing {
  plan: SignalPlan;
  volume: number;
  /** Its own, where the run has lanes. */
  lane?: number;
  listening: Listening;
  /** The algorithm wants to know what the node hears while it beeps. */
  listensWhileBeeping: boolean;
  seed: string;
}
