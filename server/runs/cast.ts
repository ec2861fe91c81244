import { EventEmitter } from 'node:events';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import type { NodePlan } from '../../shared/node/plan.ts';
import { LIMITS } from '../../shared/protocol/limits.ts';
import type { NodeMessage } from '../../shared/protocol/node-events.ts';
import type { RecordOf, RunRecord } from '../../shared/protocol/recording.ts';
import { linksOf } from '../../shared/protocol/run-view.ts';
import { SlotJudge } from '../../shared/referee/slot-judge.ts';
import { planLateNode, planNodes, type RunRules } from '../../shared/simulation/adversary.ts';
import type { RoomNode } from '../room/room-node.ts';
import { Seat } from './seat.ts';

export type RunGraph = Omit<RecordOf<'graph'>, 'type' | 'slot'>;

/** The nodes of a run: gives them seats and plans, gathers their reports, and writes the records. */
export class Cast extends EventEmitter<{ record: [RunRecord] }> {
  readonly rules: RunRules;
  readonly seed: string | number;
  readonly seats: Seat[] = [];
  /** The first slot that has not been judged. */
  openSlot = 0;
  readonly #seatOf = new Map<RoomNode, Seat>();
  readonly #judge: SlotJudge;
  #founders: string[] = [];

  constructor(rules: RunRules, seed: string | number) {
    super();
    this.rules = rules;
    this.seed = seed;
    this.#judge = new SlotJudge(this.senderDetection);
  }

  get senderDetection(): boolean {
    return findAlgorithm(this.rules.algorithm).assumes.includes('sender-detection');
  }

  get full(): boolean {
    return this.seats.length >= LIMITS.nodes;
  }

  seatOf(node: RoomNode): Seat | undefined {
    return this.#seatOf.get(node);
  }

  /** Seats those who are there from the start. */
  found(nodes: readonly RoomNode[]): void {
    this.#founders = nodes.map(({ name }) => name);
    planNodes(this.rules, this.#founders, this.seed).forEach((plan, index) => {
      this.#begin(nodes[index]!, plan);
    });
  }

  /** Throws an InputError if the algorithm takes no latecomers. */
  planLatecomer(node: RoomNode, firstSlot: number): NodePlan {
    const seat = this.seatOf(node);
    const place = { index: seat?.index ?? this.seats.length, life: (seat?.life ?? -1) + 1 };
    return planLateNode(this.rules, this.#founders, this.seed, { ...place, firstSlot });
  }

  enrol(node: RoomNode, firstSlot: number): void {
    this.#begin(node, this.planLatecomer(node, firstSlot));
  }

  setGraph(graph: RunGraph): void {
    const record = { type: 'graph', slot: this.openSlot, ...graph } as const;
    this.#judge.setGraph(
      this.seats.map(({ node }) => node.name),
      linksOf(record, this.seats.length),
    );
    this.emit('record', record);
  }

  accept(seat: Seat, { reports }: NodeMessage<'reports'>): void {
    const late = seat.accept(reports, this.openSlot);
    if (late.length > 0) this.emit('record', { type: 'late', seat: seat.index, reports: late });
  }

  closeSlot(timeMs: number): void {
    const slot = this.openSlot++;
    const known = this.seats.map((seat) => seat.close(slot));
    const states = known.map(({ state }) => state);
    const reports = known.map(({ report }) => report);
    this.emit('record', this.#judge.judge({ slot, timeMs, states, reports }));
  }

  #begin(node: RoomNode, plan: NodePlan): void {
    const seat = this.seatOf(node) ?? new Seat(this.seats.length, node);
    this.seats[seat.index] = seat;
    this.#seatOf.set(node, seat);
    seat.begin(plan);
    const { name, emblem, bot } = node;
    const device = { ...node.summary.health };
    this.emit('record', {
      type: 'node',
      seat: seat.index,
      life: seat.life,
      name,
      emblem,
      bot,
      device,
      plan,
    });
  }
}
