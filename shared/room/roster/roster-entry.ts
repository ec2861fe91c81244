import type { NodePlan } from '../../beeping/model/plan.ts';
import type { Output } from '../../beeping/model/problem.ts';
import type { NodeState } from '../../beeping/model/state.ts';
import type { Report } from '../../beeping/records/report.ts';
import { BACK_WITHIN_MS, LIMITS } from '../../limits.ts';
import type { RoomNode } from '../devices/device.ts';
import { Unconfirmed } from './unconfirmed.ts';

export interface Known {
  state: NodeState;
  output?: Output;
}

/**
 * A node's place in a run. It keeps the entry through reloads and crashes, until it leaves the room.
 * Its index is also its lane.
 */
export class RosterEntry {
  readonly index: number;
  readonly node: RoomNode;
  readonly unconfirmed = new Unconfirmed();
  /** Counts on from whoever had the entry before, so that no two lives share a random stream. */
  life: number;
  /** Of the present life. Undefined between lives. */
  plan?: NodePlan;
  /** It holds for each of the node's lives, until the host sets another. */
  input?: NodePlan['input'];
  /** By the host, who alone can revive it. */
  crashed = false;
  /** The algorithm has thrown on this node, so another life would fare no better. */
  broken = false;
  wake = false;
  /** The node has left the room, and a newcomer may take its place. */
  vacated = false;
  unreportedSlot = 0;
  /** On the simulated medium: the latest slot in which the server carried a beep of this node. */
  carriedSlot?: number;
  /** After the latest report of the present life. */
  lastKnown: Known = { state: 'away' };
  #epoch?: string;
  /** Since when the node has owed a report, and sent none. */
  #overdueSinceMs?: number;
  /** Those that are not in the recording yet. */
  readonly #reports = new Map<number, Report>();

  constructor(index: number, node: RoomNode, life = -1) {
    this.index = index;
    this.node = node;
    this.life = life;
  }

  /** It plays, or has crashed and so keeps its links. */
  get present(): boolean {
    return this.plan !== undefined || (this.crashed && !this.vacated);
  }

  /** The node has forgotten this life, as after a reload. */
  get outdated(): boolean {
    return this.node.device.epoch !== this.#epoch;
  }

  begin(plan: NodePlan): void {
    this.life++;
    this.plan = plan;
    this.crashed = false;
    this.wake = false;
    this.unreportedSlot = plan.firstSlot;
    this.lastKnown = { state: 'asleep' };
    this.#epoch = this.node.device.epoch;
    this.#overdueSinceMs = undefined;
    for (const slot of this.#reports.keys()) if (slot >= plan.firstSlot) this.#reports.delete(slot);
  }

  end(): void {
    this.plan = undefined;
  }

  /** The node plays this slot, and its report has not come. */
  lacks(slot: number): boolean {
    return this.plan !== undefined && this.unreportedSlot <= slot;
  }

  /** The node is in touch, so its report of this slot is a moment away. */
  owes(slot: number): boolean {
    return this.lacks(slot) && this.node.device.readiness !== 'away';
  }

  /** The node has not been without reports for longer than a stall of its network explains. */
  mayCatchUp(nowMs: number): boolean {
    return nowMs - (this.#overdueSinceMs ?? nowMs) < BACK_WITHIN_MS;
  }

  slotEnded(slot: number, nowMs: number): void {
    if (this.lacks(slot)) this.#overdueSinceMs ??= nowMs;
  }

  /** Takes each report once and in order. Returns those whose slots are already in the recording. */
  accept(reports: readonly Report[], recordedSlots: number, openSlot: number): Report[] {
    const late: Report[] = [];
    for (const report of reports) {
      if (report.slot !== this.unreportedSlot) continue;
      if (report.slot > openSlot + LIMITS.reportsPerMessage) break;
      this.unreportedSlot++;
      this.lastKnown = report;
      this.#overdueSinceMs = undefined;
      if (report.slot < recordedSlots) late.push(report);
      else this.#reports.set(report.slot, report);
    }
    return late;
  }

  reportOf(slot: number): Report | undefined {
    return this.#reports.get(slot);
  }

  slotRecorded(slot: number): void {
    this.#reports.delete(slot);
    this.unconfirmed.forgetBefore(slot + 1);
  }
}
