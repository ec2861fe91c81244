import { EventEmitter } from 'eventemitter3';
import type { Input } from '../../beeping/model/inputs.ts';
import { MemberCrashes } from '../../beeping/model/member-crashes.ts';
import type { NodePlan } from '../../beeping/model/plan.ts';
import { planLateNode, planNodes, type RunSetting } from '../../beeping/model/planning.ts';
import type { Problem } from '../../beeping/model/problem.ts';
import { grantsOf, requireAssumptions } from '../../beeping/model/rules.ts';
import type { NodeState } from '../../beeping/model/state.ts';
import type { RunGraph } from '../../beeping/records/recording.ts';
import { stateAt } from '../../beeping/records/slot-columns.ts';
import type { MarginsDb } from '../../beeping/referee/error-causes.ts';
import { linked, type Neighbourhoods } from '../../beeping/referee/neighbourhoods.ts';
import { Scorer } from '../../beeping/referee/scorer.ts';
import type { Clock } from '../../clock/clock.ts';
import { InputError } from '../../input-error.ts';
import type { Device, RoomNode } from '../devices/device.ts';
import { Recorder } from './recorder.ts';
import { RosterEntry } from './roster-entry.ts';

interface RosterEvents {
  /** A node's life has ended, and the node has yet to be told. */
  ended: [RosterEntry];
  notes: [string[]];
}

/** The nodes of a run: gives them entries, and begins and ends their lives. */
export class Roster extends EventEmitter<RosterEvents> {
  /** Its names are those of the nodes that the run began with. */
  readonly setting: RunSetting;
  readonly senderDetection: boolean;
  readonly entries: RosterEntry[] = [];
  readonly recorder: Recorder;
  readonly #entryOf = new WeakMap<RoomNode, RosterEntry>();
  readonly #memberCrashes: MemberCrashes;
  readonly #isHalfDuplex: (node: RoomNode) => boolean;
  #neighbours?: Neighbourhoods;
  #nodesInGraph = 0;

  constructor(setting: RunSetting, clock: Clock, isHalfDuplex: (node: RoomNode) => boolean) {
    super();
    this.#isHalfDuplex = isHalfDuplex;
    this.setting = setting;
    this.senderDetection = grantsOf(setting.rules, setting.algorithm).senderDetection;
    this.#memberCrashes = new MemberCrashes(setting);
    const scorer = new Scorer(
      this.senderDetection,
      this.#bearingAnyOutput(setting.algorithm.problem),
    );
    this.recorder = new Recorder(clock, this.entries, scorer, setting.medium === 'acoustic');
    this.recorder.on('record', (record) => {
      if (record.type !== 'slot') return;
      this.#crashMembers(() => this.entries.map(({ index }) => stateAt(record, index)));
    });
  }

  /** The first slot that has not ended. */
  get openSlot(): number {
    return this.recorder.openSlot;
  }

  /** The entries whose nodes have a life now. */
  get players(): RosterEntry[] {
    return this.entries.filter(({ plan }) => plan);
  }

  /** It has more entries than when the graph was last set. */
  get hasOutgrownGraph(): boolean {
    return this.entries.length > this.#nodesInGraph;
  }

  /** The next slot that begins with a member's crash. Who that is depends on the slot before. */
  get nextMemberCrashSlot(): number {
    return this.#memberCrashes.slots.find((slot) => slot > this.recorder.recordedSlots) ?? Infinity;
  }

  entryOf(node: RoomNode): RosterEntry | undefined {
    return this.#entryOf.get(node);
  }

  entriesOf(devices: readonly Device[]): RosterEntry[] {
    return this.entries.filter(({ node }) => devices.includes(node.device));
  }

  /** In the latest graph, which may hold only from a slot to come. */
  neighboursOf(index: number): RosterEntry[] {
    return [...(this.#neighbours?.of(index) ?? [])].map((other) => this.entries[other]!);
  }

  entryLeftBy(name: string): RosterEntry | undefined {
    return this.entries.find(({ vacated, node }) => vacated && node.name === name);
  }

  /** Enters those who are there from the start. */
  start(nodes: readonly RoomNode[]): void {
    for (const [index, plan] of planNodes(this.setting).entries()) {
      const entry = new RosterEntry(index, nodes[index]!);
      entry.input = plan.input;
      this.#begin(entry, plan, 0);
    }
    this.#crashMembers(() => []);
  }

  /** The host's actions meet the same check as the schedule. Throws an InputError. */
  act(action: 'wake' | 'crash' | 'revive', entry: RosterEntry): void {
    const { rules, algorithm, names } = this.setting;
    if (action === 'wake') entry.wake = true;
    else if (action === 'crash') {
      requireAssumptions(rules, algorithm, { firstNodeCount: names.length, crashes: true });
      entry.crashed = true;
      this.end(entry);
    } else {
      this.#planLatecomer(entry, this.openSlot);
      entry.crashed = false;
      if ((entry.plan?.crashSlot ?? Infinity) < this.openSlot) this.end(entry);
    }
  }

  /** An algorithm may read its input only as it starts, so the node begins a new life. Throws an InputError. */
  setInput(entry: RosterEntry, input: Input): void {
    this.#planLatecomer(entry, this.openSlot);
    entry.input = input ?? undefined;
    this.end(entry);
  }

  end(entry: RosterEntry): void {
    if (!entry.plan) return;
    entry.end();
    this.emit('ended', entry);
  }

  /** Whether a life can begin at this index now, without breaking an assumption of the algorithm. */
  takesLatecomerAt(index: number): boolean {
    try {
      this.#planLatecomer({ index, life: 0 }, this.openSlot);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /**
   * The index that each of these nodes would get, if all were enrolled. A node that has an entry keeps
   * it. A stranger takes that of a namesake who has left, so that no two entries bear one name; or
   * else any that is free; or else a new one. It gets none while its namesake may still be sounding.
   */
  indicesFor(nodes: readonly RoomNode[]): Map<RoomNode, number> {
    const isFree = ({ vacated, unconfirmed }: RosterEntry) =>
      vacated && unconfirmed.isClearFrom(this.recorder.recordedSlots);
    const names = new Set(nodes.map(({ name }) => name));
    const free = this.entries.filter((entry) => isFree(entry) && !names.has(entry.node.name));
    const indices = new Map<RoomNode, number>();
    let nextIndex = this.entries.length;
    for (const node of nodes) {
      const namesake = this.entryLeftBy(node.name);
      if (namesake && !isFree(namesake)) continue;
      const entry = this.entryOf(node) ?? namesake ?? free.shift();
      indices.set(node, entry ? entry.index : nextIndex++);
    }
    return indices;
  }

  /** Begins a life for each of these nodes. */
  enrol(nodes: readonly RoomNode[], firstSlot: number): RosterEntry[] {
    return [...this.indicesFor(nodes)].map(([node, index]) => {
      const entry = this.entryOf(node) ?? new RosterEntry(index, node, this.entries[index]?.life);
      this.#begin(entry, this.#planLatecomer(entry, firstSlot), firstSlot);
      return entry;
    });
  }

  setGraph(graph: RunGraph, fromSlot: number, marginsDb?: MarginsDb): void {
    this.#nodesInGraph = this.entries.length;
    this.#neighbours = linked(this.entries.length, graph);
    this.recorder.add({ type: 'graph', slot: fromSlot, ...graph }, fromSlot, marginsDb);
  }

  /** A page may report an output that the host's check did not expect, and must not end the run by that. */
  #bearingAnyOutput(problem?: Problem): Problem | undefined {
    if (!problem?.check) return problem;
    let isNoted = false;
    const check: Problem['check'] = (...given) => {
      try {
        return problem.check!(...given);
      } catch (error) {
        if (this.entries.every(({ node }) => node.device.bot)) throw error;
        if (!isNoted)
          this.emit('notes', [`${(error as Error).message} Such slots count as not solved.`]);
        isNoted = true;
        return false;
      }
    };
    return { ...problem, check };
  }

  /** Throws an InputError if the algorithm takes no latecomer at this index. */
  #planLatecomer(
    { index, life }: Pick<RosterEntry, 'index' | 'life'>,
    firstSlot: number,
  ): NodePlan {
    return planLateNode(this.setting, { index, life: life + 1, firstSlot });
  }

  #crashMembers(states: () => readonly NodeState[]): void {
    const crashes = this.#memberCrashes;
    const slot = this.recorder.recordedSlots;
    const neighboursOf = (index: number) => this.#neighbours?.of(index) ?? [];
    for (const index of crashes.dueAt(slot, states, neighboursOf))
      this.act('crash', this.entries[index]!);
    if (crashes.slots.includes(slot)) this.emit('notes', crashes.notes);
  }

  #begin(entry: RosterEntry, planned: NodePlan, fromSlot: number): void {
    const { node, index: seat } = entry;
    const hasRulesForIt = this.senderDetection && this.setting.algorithm.bearsHalfDuplex;
    const halfDuplex = hasRulesForIt && this.#isHalfDuplex(node);
    const { input } = entry;
    const plan: NodePlan = {
      ...planned,
      ...(halfDuplex && { halfDuplex }),
      ...(input !== undefined && { input }),
    };
    this.entries[seat] = entry;
    this.#entryOf.set(node, entry);
    entry.begin(plan);
    const { name, emblem } = node;
    const { bot } = node.device;
    const device = { ...node.device.summary.health };
    const { life } = entry;
    this.recorder.add({ type: 'node', seat, life, name, emblem, bot, device, plan }, fromSlot);
  }
}
