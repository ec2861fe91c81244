import type { NodeMessage, Part } from '../../shared/protocol/node-events.ts';
import type { MarginsDb } from '../../shared/referee/error-causes.ts';
import type { RoomNode } from '../room/room-node.ts';
import type { Cast, RunGraph } from './cast.ts';
import type { Seat } from './seat.ts';

/** What the run gives its conductor. */
export interface Stage {
  cast: Cast;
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
export interface Conductor {
  readonly slotMs: number;
  readonly graph: RunGraph;
  /** In open air, what the referee needs to tell the causes of errors apart. */
  readonly marginsDb?: MarginsDb;
  /** Resolves when the last slot has been judged, or on `stop`. */
  conduct(): Promise<void>;
  stop(): void;
  /** Lets this many more slots begin: 0 pauses, 1 steps, Infinity resumes. */
  allow(slots: number): void;
  pace(slotMs: number): void;
  /** Where nodes keep time by themselves: whether these slots were played when they were due. */
  isOnTime?(message: NodeMessage<'reports'>): boolean;
  reported(seat: Seat, message: NodeMessage<'reports'>): void;
  seatVacated?(): void;
  acousticPart?(seat: Seat): Part['acoustic'];
}
