import { LIMITS } from '../../limits.ts';
import type { NodePlan } from '../../model/plan.ts';
import type { Output } from '../../model/problem.ts';
import type { NodeState } from '../../model/state.ts';
import type { Report } from '../../protocol/report.ts';
import type { RoomNode } from '../nodes/room-node.ts';

type Known = { state: NodeState; output?: Output };

/** A node's place in a run. It keeps the entry through reloads and crashes, until it leaves the room. */
export class RosterEntry {
  readonly index: number;
  readonly node: RoomNode;
  /** Counts on from whoever had the entry before, so that no two lives share a random stream. */
  life: number;
  /** Of the present life. Undefined between lives. */
  plan?: NodePlan;
  /** By the host, who alone can revive it. */
  crashed = false;
  wake = false;
  /** The node has left the room, and a newcomer may take its place. */
  vacated = false;
  unreportedSlot = 0;
  #epoch?: string;
  #known: Known = { state: 'away' };
  readonly #waiting = new Map<number, Report>();

  constructor(index: number, node: RoomNode, life = -1) {
    this.index = index;
    this.node = node;
    this.life = life;
  }

  /** The node has forgotten this life, as after a reload. */
  get outdated(): boolean {
    return this.node.epoch !== this.#epoch;
  }

  begin(plan: NodePlan): void {
    this.life++;
    this.plan = plan;
    this.crashed = this.wake = false;
    this.unreportedSlot = plan.firstSlot;
    this.#epoch = this.node.epoch;
    this.#known = { state: 'asleep' };
    for (const slot of this.#waiting.keys()) if (slot >= plan.firstSlot) this.#waiting.delete(slot);
  }

  end(): void {
    this.plan = undefined;
  }

  /** Whether a report of this slot is worth waiting for. */
  owes(slot: number): boolean {
    return this.plan !== undefined && this.unreportedSlot <= slot && this.node.status !== 'away';
  }

  /** Takes each report once and in order. Returns those of slots before `openSlot`: the late ones. */
  accept(reports: readonly Report[], openSlot: number): Report[] {
    const late: Report[] = [];
    for (const report of reports) {
      if (report.slot !== this.unreportedSlot) continue;
      if (report.slot > openSlot + LIMITS.reportsPerMessage) break;
      this.unreportedSlot++;
      if (report.slot >= openSlot) this.#waiting.set(report.slot, report);
      else {
        late.push(report);
        this.#known = report;
      }
    }
    return late;
  }

  /** What is known of the node as a slot closes. */
  close(slot: number): Known & { report?: Report } {
    const report = this.#waiting.get(slot);
    this.#waiting.delete(slot);
    if (report) this.#known = report;
    const { state, output }: Known = report || this.owes(slot) ? this.#known : { state: 'away' };
    return { report, state, output };
  }
}
