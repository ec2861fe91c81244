import type { RunPhase } from '../../beeping/records/run-view.ts';
import type { ServerClock } from '../../clock/clock.ts';
import type { Assignment, NodeMessage } from '../../protocol/node-events.ts';
import type { RoomNode } from '../devices/device.ts';
import type { Intake } from '../intake/intake.ts';
import type { Stage } from '../intake/stage.ts';
import type { Roster } from '../roster/roster.ts';
import type { RosterEntry } from '../roster/roster-entry.ts';

/** What the run gives its scheduler. */
export interface RunContext {
  clock: ServerClock;
  roster: Roster;
  /** The run ends before this slot. */
  endSlot: number;
  intake(): Intake;
  /** Sends a node its present brief. */
  brief(node: RoomNode): void;
  update(changes: Partial<RunPhase>): void;
  /** Ends the run as interrupted. */
  fail(error: Error): void;
}

/** Moves a run from slot to slot on one medium. What is optional is for runs by sound. */
export interface Scheduler extends Stage {
  readonly slotMs: number;
  /** When the run's own time began, and for how long it has stood still between slots. */
  readonly times?: { startMs: number; heldMs: number };
  /** Sets the graph, once the roster has its first nodes. */
  begin(): void;
  /** Resolves when the last slot has been recorded, or on `stop`. */
  play(): Promise<void>;
  stop(): void;
  /** Lets this many more slots begin: 0 pauses, 1 steps, Infinity resumes. Steps add up. */
  allow(slots: number): void;
  pace(slotMs: number): void;
  reported(entry: RosterEntry, message: NodeMessage<'reports'>): void;
  /** Whether these slots were played when they were due. */
  isOnTime?(message: NodeMessage<'reports'>): boolean;
  /** The node has had the briefs up to this revision, or has fallen silent by itself. */
  confirmed?(entry: RosterEntry, revision: number): void;
  nodeLeft?(): void;
  acousticAssignment?(entry: RosterEntry): Assignment['acoustic'];
}
