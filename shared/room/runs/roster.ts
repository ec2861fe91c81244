import { EventEmitter } from 'eventemitter3';
import { InputError } from '../../input-error.ts';
import { MemberCrashes } from '../../model/member-crashes.ts';
import type { NodePlan } from '../../model/plan.ts';
import { planLateNode, planNodes, type RunSetting } from '../../model/planning.ts';
import { grantsOf, requireAssumptions } from '../../model/rules.ts';
import type { NodeState } from '../../model/state.ts';
import type { RunGraph, RunRecord } from '../../protocol/recording.ts';
import type { Report } from '../../protocol/report.ts';
import type { MarginsDb } from '../../referee/error-causes.ts';
import { Scorer } from '../../referee/scorer.ts';
import type { RoomNode } from '../nodes/room-node.ts';
import { RosterEntry } from './roster-entry.ts';

interface RosterEvents {
  record: [RunRecord];
  /** The schedule has crashed a member. */
  crash: [RoomNode];
  notes: [string[]];
  /** The problem's check has failed. */
  fault: [message: string];
}

/** The nodes of a run: gives them entries and plans, gathers their reports, and writes the records. */
export class Roster extends EventEmitter<RosterEvents> {
  /** Its names are those of the nodes that the run began with. */
  setting: RunSetting;
  readonly senderDetection: boolean;
  readonly entries: RosterEntry[] = [];
  /** The first slot that has not been judged. */
  openSlot = 0;
  readonly #entryOf = new WeakMap<RoomNode, RosterEntry>();
  readonly #scorer: Scorer;
  #memberCrashes?: MemberCrashes;

  constructor(setting: RunSetting) {
    super();
    this.setting = setting;
    this.senderDetection = grantsOf(setting.rules, setting.algorithm).senderDetection;
    this.#scorer = new Scorer(this.senderDetection, setting.algorithm.problem);
  }

  entryOf(node: RoomNode): RosterEntry | undefined {
    return this.#entryOf.get(node);
  }

  neighboursOf(entry: RosterEntry): RoomNode[] {
    return [...this.#scorer.neighboursOf(entry.index)].map((other) => this.entries[other]!.node);
  }

  entryLeftBy(name: string): RosterEntry | undefined {
    return this.entries.find(({ vacated, node }) => vacated && node.name === name);
  }

  /** Enters those who are there from the start. */
  start(nodes: readonly RoomNode[], graphNames?: readonly string[]): void {
    this.setting = { ...this.setting, names: nodes.map(({ name }) => name), graphNames };
    this.#memberCrashes = new MemberCrashes(this.setting);
    for (const [index, plan] of planNodes(this.setting).entries()) {
      this.#begin(new RosterEntry(index, nodes[index]!), plan);
    }
    this.#crashMembers([]);
  }

  /** The host's actions meet the same check as the schedule. Throws an InputError. */
  act(action: 'wake' | 'crash' | 'revive', entry: RosterEntry): void {
    const { rules, algorithm, names } = this.setting;
    if (action === 'wake') entry.wake = true;
    else if (action === 'crash') {
      requireAssumptions(rules, algorithm, { firstNodeCount: names.length, crashes: true });
      entry.crashed = true;
      entry.end();
    } else {
      this.#planLatecomer(entry, this.openSlot);
      entry.crashed = false;
      if ((entry.plan?.crashSlot ?? Infinity) < this.openSlot) entry.end();
    }
  }

  /** Throws an InputError if the algorithm takes no latecomer at this index. */
  #planLatecomer(
    { index, life }: Pick<RosterEntry, 'index' | 'life'>,
    firstSlot: number,
  ): NodePlan {
    return planLateNode(this.setting, { index, life: life + 1, firstSlot });
  }

  /** Those of `nodes` that can all be enrolled without breaking an assumption of the algorithm. */
  admissible(nodes: readonly RoomNode[]): RoomNode[] {
    // Strangers fill the vacated entries first, and those are within any size bound.
    let size = this.entries.filter(({ vacated }) => !vacated).length;
    return nodes.filter((node) => {
      try {
        return this.#planLatecomer(this.entryOf(node) ?? { index: size++, life: 0 }, this.openSlot);
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    });
  }

  enrol(node: RoomNode, firstSlot: number): RosterEntry {
    const entry = this.entryOf(node) ?? this.#addStranger(node);
    this.#begin(entry, this.#planLatecomer(entry, firstSlot));
    return entry;
  }

  setGraph(graph: RunGraph, marginsDb?: MarginsDb): void {
    this.#scorer.setGraph(this.entries.length, graph, marginsDb);
    this.emit('record', { type: 'graph', slot: this.openSlot, ...graph });
  }

  accept(entry: RosterEntry, reports: readonly Report[]): void {
    const late = entry.accept(reports, this.openSlot);
    if (late.length > 0) this.emit('record', { type: 'late', seat: entry.index, reports: late });
  }

  closeSlot(timeMs: number): void {
    const slot = this.openSlot++;
    const known = this.entries.map((entry) => entry.close(slot));
    const states = known.map(({ state }) => state);
    const reports = known.map(({ report }) => report);
    const outputs = known.map(({ output }) => output);
    try {
      this.emit('record', this.#scorer.score({ slot, timeMs, states, outputs, reports }));
    } catch (error) {
      this.emit('fault', (error as Error).message);
    }
    this.#crashMembers(states);
  }

  #crashMembers(states: readonly NodeState[]): void {
    const crashes = this.#memberCrashes!;
    for (const index of crashes.dueAt(this.openSlot, () => states)) {
      const entry = this.entries[index]!;
      this.act('crash', entry);
      this.emit('crash', entry.node);
    }
    const { notes } = crashes.remarks;
    if (notes && crashes.slots.includes(this.openSlot)) this.emit('notes', notes);
  }

  /** A namesake's entry comes first, so that no two entries bear one name. */
  #addStranger(node: RoomNode): RosterEntry {
    const old = this.entryLeftBy(node.name) ?? this.entries.find(({ vacated }) => vacated);
    return new RosterEntry(old?.index ?? this.entries.length, node, old?.life);
  }

  #begin(entry: RosterEntry, plan: NodePlan): void {
    const { node } = entry;
    this.entries[entry.index] = entry;
    this.#entryOf.set(node, entry);
    entry.begin(plan);
    const { name, emblem, bot } = node;
    const device = { ...node.summary.health };
    this.emit('record', {
      type: 'node',
      seat: entry.index,
      life: entry.life,
      name,
      emblem,
      bot,
      device,
      plan,
    });
  }
}
