import { EventEmitter } from 'node:events';
import { findAlgorithm } from '../../shared/algorithms/registry.ts';
import { InputError } from '../../shared/input-error.ts';
import type { NodePlan } from '../../shared/node/plan.ts';
import type { RecordOf, RunRecord } from '../../shared/protocol/recording.ts';
import type { Report } from '../../shared/protocol/report.ts';
import type { MarginsDb } from '../../shared/referee/error-causes.ts';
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
  readonly #seatOf = new WeakMap<RoomNode, Seat>();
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

  seatOf(node: RoomNode): Seat | undefined {
    return this.#seatOf.get(node);
  }

  neighboursOf(seat: Seat): RoomNode[] {
    return [...this.#judge.neighboursOf(seat.index)].map((other) => this.seats[other]!.node);
  }

  seatLeftBy(name: string): Seat | undefined {
    return this.seats.find(({ vacated, node }) => vacated && node.name === name);
  }

  /** Seats those who are there from the start. */
  found(nodes: readonly RoomNode[]): void {
    this.#founders = nodes.map(({ name }) => name);
    planNodes(this.rules, this.#founders, this.seed).forEach((plan, index) => {
      this.#begin(new Seat(index, nodes[index]!), plan);
    });
  }

  /** Throws an InputError if the algorithm takes no latecomer in this seat. */
  planLatecomer({ index, life }: Pick<Seat, 'index' | 'life'>, firstSlot: number): NodePlan {
    return planLateNode(this.rules, this.#founders, this.seed, {
      index,
      life: life + 1,
      firstSlot,
    });
  }

  /** Those of `nodes` that can all be enrolled without breaking an assumption of the algorithm. */
  admissible(nodes: readonly RoomNode[]): RoomNode[] {
    // Strangers fill the vacated seats first, and those are within any size bound.
    let size = this.seats.filter(({ vacated }) => !vacated).length;
    return nodes.filter((node) => {
      try {
        return this.planLatecomer(this.seatOf(node) ?? { index: size++, life: 0 }, this.openSlot);
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    });
  }

  enrol(node: RoomNode, firstSlot: number): Seat {
    const seat = this.seatOf(node) ?? this.#seatStranger(node);
    this.#begin(seat, this.planLatecomer(seat, firstSlot));
    return seat;
  }

  setGraph(graph: RunGraph, marginsDb?: MarginsDb): void {
    const record = { type: 'graph', slot: this.openSlot, ...graph } as const;
    this.#judge.setGraph(
      this.seats.map(({ node }) => node.name),
      graph.clique ? 'clique' : graph.links,
      marginsDb,
    );
    this.emit('record', record);
  }

  accept(seat: Seat, reports: readonly Report[]): void {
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

  /** A namesake's seat comes first, so that no two seats bear one name. */
  #seatStranger(node: RoomNode): Seat {
    const old = this.seatLeftBy(node.name) ?? this.seats.find(({ vacated }) => vacated);
    return new Seat(old?.index ?? this.seats.length, node, old?.life);
  }

  #begin(seat: Seat, plan: NodePlan): void {
    const { node } = seat;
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
