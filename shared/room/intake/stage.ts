import type { Device } from '../devices/device.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';
import type { Obstacle, RunFacts, Standing, Step } from './next-step.ts';

export type CallFacts = Pick<Standing, 'beingCalled' | 'calls' | 'waitedMs' | 'errand'>;
export type PaceFacts = Omit<RunFacts, 'stableSlots' | 'hasBeenStable' | 'linksOutdated'>;

/** What the intake needs of a run's medium. */
export interface Stage {
  /** The first slot that a node can still enter. */
  readonly firstChangeableSlot: number;
  /** Sets the graph from this slot on, and tells the nodes. While `electing`, nobody replaces a neighbour that has gone. */
  relink(entered: readonly RosterEntry[], fromSlot: number, electing: boolean): void;
  /** Left out, nothing is measured, and nothing stands in a latecomer's way. */
  readonly calls?: Calling;
}

/** How a run by sound measures devices, and makes room for them. */
export interface Calling {
  readonly facts: PaceFacts;
  /** Changes whenever the links should be drawn anew for what has been found. */
  readonly version: string;
  factsOf(device: Device): CallFacts;
  obstacleTo(device: Device, index: number): Obstacle | undefined;
  perform(step: Step): void;
}
