import type { ServerClock } from '../../clock/clock.ts';
import type { Assignment, NodeMessage } from '../../protocol/node-events.ts';
import type { RunGraph } from '../../protocol/recording.ts';
import type { MarginsDb } from '../../referee/error-causes.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import type { Roster } from './roster.ts';
import type { RosterEntry } from './roster-entry.ts';

/** What the run gives its scheduler. */
export interface RunContext {
  clock: ServerClock;
  roster: Roster;
  /** The run ends before this slot. */
  endSlot: number;
  /** Those who wait to join, or to come back. */
  latecomers(): RoomNode[];
  /** Those who need a longer slot than the host accepts. */
  tooSlow(): Set<RoomNode>;
  /** Sends this node, or else every node, its present brief. */
  brief(node?: RoomNode): void;
}

/** Moves a run from slot to slot on one medium. */
export interface Scheduler {
  readonly slotMs: number;
  readonly graph: RunGraph;
  /** In open air, what the referee needs to tell the causes of errors apart. */
  readonly marginsDb?: MarginsDb;
  /** Resolves when the last slot has been judged, or on `stop`. */
  play(): Promise<void>;
  stop(): void;
  /** Lets this many more slots begin: 0 pauses, 1 steps, Infinity resumes. */
  allow(slots: number): void;
  pace(slotMs: number): void;
  /** Where nodes keep time by themselves: whether these slots were played when they were due. */
  isOnTime?(message: NodeMessage<'reports'>): boolean;
  reported(entry: RosterEntry, message: NodeMessage<'reports'>): void;
  nodeLeft?(): void;
  acousticAssignment?(entry: RosterEntry): Assignment['acoustic'];
}
