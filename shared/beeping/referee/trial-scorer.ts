import type { Seed } from '../../random.ts';
import { type Spread, spreadOf } from '../../spread.ts';
import type { NodePlan } from '../model/plan.ts';
import type { RunSetting } from '../model/planning.ts';
import type { Output, Problem } from '../model/problem.ts';
import { changesGraph, lastUnplannedSlot } from '../model/schedule.ts';
import type { NodeState } from '../model/state.ts';
import type { RunRecord } from '../records/recording.ts';
import { listenedAt, stateAt } from '../records/slot-columns.ts';
import { linked, type Neighbourhoods } from './neighbourhoods.ts';
import { Referee } from './referee.ts';
import { type Repair, RepairWatch } from './repair-watch.ts';

const PASSES_WITHOUT_OUTPUT =
  "The problem's check passes while some nodes have no output. If each must have one, have the check refuse null.";

const NO_REPAIR = 'No edge changed after the first stable slot, so there was no repair to measure.';

export interface TrialLimits {
  /** The stable streak that ends a trial. */
  hold: number;
  /** A trial fails if no such streak begins within so many slots of the last planned event. */
  maxSlots: number;
}

/** What one trial came to. */
export interface Trial {
  seed: Seed;
  nodes: number;
  /** From the last wake, join, crash or change of the graph (as 1) to the start of the stable streak. Null if it failed. */
  slots: number | null;
  /** The same from slot 0 (as 1). */
  totalSlots: number | null;
  /** The members at the end. */
  mis: string[];
  /** Each node's at the end, where the problem is not an MIS. */
  outputs?: Record<string, Output>;
  /** What the schedule asked for that did not happen, and whatever else may mislead. */
  notes?: string[];
  /** Each node's slots from its own waking until it settled. Null if the trial failed. */
  decisionSlots: Spread | null;
  /** Beeps from slot 0 to the start of the stable streak, or in all of a failed trial. */
  beepsPerNode: number;
  /** The slots listened to, over the same time. */
  listensPerNode: number;
  /** Two neighbours were members at some time. */
  hadConflict: boolean;
  /** A stable MIS was reached and lost again. */
  relapsed: boolean;
  /** The share of slots with a valid MIS, from the last such event on. */
  validShare: number;
  /** If the rules change the graph. */
  repair?: Repair;
  /** What was wrong in the last slot. */
  end: { conflicts: number; uncovered: number; competing: number; asleep: number };
  simulatedSlots: number;
  perNode?: {
    name: string;
    state: string;
    decisionSlots: number | null;
    beeps: number;
    listens: number;
  }[];
}

/** Times a trial on any medium: from its records, or from the states that a simulator hands it. */
export class TrialScorer {
  readonly referee: Referee;
  /** The number of slots done. */
  slot = 0;
  /** The last slot in which a node took another state or output. */
  lastChangeSlot = 0;
  beepCounts = new Int32Array();
  /**
   * A simulator that writes no records counts the listens itself. This is no plain function, since V8
   * puts one that is assigned to a field in the old heap, where it would keep the whole trial alive.
   */
  simulator?: { listensBefore(slot: number): Int32Array };
  #listenCounts = new Int32Array();
  readonly #limits: TrialLimits;
  readonly #names: string[] = [];
  /** By node, one more than the slot: 0 stands for never. */
  #wokeAt = new Int32Array();
  #changedAt = new Int32Array();
  #lastActions = '';
  /** The last wake, join or crash. A beep may wake a node early, so only a waking itself counts. */
  #origin = 0;
  #lastPlanned = 0;
  #streak?: { fromSlot: number; beepCounts: Int32Array; listenCounts: Int32Array };
  #validSlots = 0;
  #hadConflict = false;
  #relapsed = false;
  readonly #repairs?: RepairWatch;

  /** With `run`, it knows of the events that no node's plan holds. */
  constructor(limits: TrialLimits, problem?: Problem, run?: Pick<RunSetting, 'rules' | 'names'>) {
    this.referee = new Referee(problem);
    if (run) this.#origin = this.#lastPlanned = lastUnplannedSlot(run.rules, run.names);
    if (run && changesGraph(run.rules)) this.#repairs = new RepairWatch();
    this.#limits = limits;
  }

  get over(): boolean {
    return this.#streak ? this.held : this.slot >= this.#lastPlanned + this.#limits.maxSlots;
  }

  /** The last event that is planned has happened. */
  get eventsOver(): boolean {
    return this.slot > this.#lastPlanned;
  }

  get held(): boolean {
    return this.slot - (this.#streak?.fromSlot ?? Infinity) >= this.#limits.hold;
  }

  plan(node: number, name: string, { firstSlot, wakeSlot, crashSlot, input }: NodePlan): void {
    this.referee.setNode(node, name, input);
    this.#origin = Math.max(this.#origin, firstSlot, crashSlot ?? 0);
    this.#lastPlanned = Math.max(this.#lastPlanned, this.#origin, wakeSlot ?? 0);
  }

  /** Something that was not planned happens in the present slot, so times count from here. */
  noteEvent(): void {
    if (this.slot < this.#origin) return;
    this.#origin = this.slot;
    this.#lastPlanned = Math.max(this.#lastPlanned, this.slot);
    this.#validSlots = 0;
    this.#streak = undefined;
  }

  setGraph(neighbours: Neighbourhoods): void {
    const grown = (old: Int32Array) => {
      const values = new Int32Array(neighbours.size);
      values.set(old);
      return values;
    };
    this.#repairs?.noteGraph(this.referee.neighbours, neighbours);
    this.referee.setGraph(neighbours);
    this.beepCounts = grown(this.beepCounts);
    this.#listenCounts = grown(this.#listenCounts);
    this.#wokeAt = grown(this.#wokeAt);
    this.#changedAt = grown(this.#changedAt);
  }

  /** A state that the node has taken in the present slot. */
  setState(node: number, state: NodeState, output?: Output): void {
    if (this.#wokeAt[node] === 0 && state !== 'asleep' && state !== 'away') {
      this.#wokeAt[node] = this.slot + 1;
      if (this.slot > this.#origin) [this.#origin, this.#validSlots] = [this.slot, 0];
    }
    this.#changedAt[node] = this.slot + 1;
    this.lastChangeSlot = this.slot;
    this.#repairs?.noteChange(node, this.referee.neighbours);
    this.referee.setState(node, state, output);
  }

  closeSlot(): void {
    const { referee } = this;
    const slot = this.slot++;
    referee.closeSlot(slot);
    this.#repairs?.closeSlot(referee.valid, referee.stableAtSlot !== null);
    this.#hadConflict ||= !referee.independent;
    if (slot >= this.#origin && referee.valid) this.#validSlots++;
    if (slot >= this.#origin && referee.stableAtSlot !== null) {
      this.#streak ??= {
        fromSlot: slot,
        beepCounts: this.beepCounts.slice(),
        listenCounts: this.#listensBefore(this.slot),
      };
    } else if (this.#streak) {
      this.#relapsed = true;
      this.#streak = undefined;
    }
  }

  add(record: RunRecord): void {
    if (record.type === 'node') {
      this.#names[record.seat] = record.name;
      this.plan(record.seat, record.name, record.plan);
    }
    if (record.type === 'graph') this.setGraph(linked(this.#names.length, record));
    if (record.type !== 'slot') return;
    for (const [node, before] of this.referee.states.entries()) {
      const state = stateAt(record, node);
      if (record.actions[node] === 'b') this.beepCounts[node]!++;
      if (listenedAt(record, node)) this.#listenCounts[node]!++;
      const output = record.outputs?.[node];
      if (state === before && output === this.referee.outputs[node]) continue;
      // Until its first report a node is only taken to be asleep, which is no sleep to wake from.
      if (before === 'asleep' && this.#lastActions[node] === '-') this.#wokeAt[node] ||= this.slot;
      this.setState(node, state, output);
    }
    this.#lastActions = record.actions;
    this.closeSlot();
  }

  result(seed: Seed, perNode = false, names: readonly string[] = this.#names): Trial {
    const { referee } = this;
    const streak = this.held ? this.#streak : undefined;
    const beeps = (streak ?? this).beepCounts;
    const listens = streak?.listenCounts ?? this.#listensBefore(this.slot);
    const perNodeOf = (counts: Int32Array) =>
      counts.reduce((sum, count) => sum + count, 0) / names.length;
    const repair = this.#repairs?.result;
    const notes = [
      ...(streak && this.passesWithoutOutput ? [this.passesWithoutOutput] : []),
      ...(this.#repairs && !repair ? [NO_REPAIR] : []),
    ];
    const decisions = names.map((_, node) => (streak ? this.#decisionSlots(node) : null));
    return {
      seed,
      nodes: names.length,
      slots: streak ? streak.fromSlot - this.#origin + 1 : null,
      totalSlots: streak ? streak.fromSlot + 1 : null,
      mis: referee.nodesIn('mis').map((node) => names[node]!),
      ...(referee.problem.check && {
        outputs: Object.fromEntries(names.map((name, node) => [name, referee.outputs[node]!])),
      }),
      ...(notes.length > 0 && { notes }),
      decisionSlots: spreadOf(decisions),
      beepsPerNode: perNodeOf(beeps),
      listensPerNode: perNodeOf(listens),
      hadConflict: this.#hadConflict,
      relapsed: this.#relapsed,
      validShare: this.#validSlots / Math.max(1, this.slot - this.#origin),
      ...(repair && { repair }),
      end: {
        conflicts: referee.conflicts().length,
        uncovered: referee.uncovered().length,
        competing: referee.nodesIn('competing').length,
        asleep: referee.nodesIn('asleep').length,
      },
      simulatedSlots: this.slot,
      ...(perNode && {
        perNode: names.map((name, node) => ({
          name,
          state: referee.states[node]!,
          decisionSlots: decisions[node]!,
          beeps: beeps[node]!,
          listens: listens[node]!,
        })),
      }),
    };
  }

  /** By node. */
  #listensBefore(slot: number): Int32Array {
    return this.simulator?.listensBefore(slot) ?? this.#listenCounts.slice();
  }

  /** A warning, if it applies to a solution that the nodes have now. */
  get passesWithoutOutput(): string | undefined {
    const { outputs, states } = this.referee;
    const lacksOne = outputs.some((output, node) => output === null && states[node] !== 'away');
    return lacksOne ? PASSES_WITHOUT_OUTPUT : undefined;
  }

  /** A node has settled once it has its final state and, unless it is a member, so has one next to it. */
  #decisionSlots(node: number): number | null {
    const { states, neighbours, problem } = this.referee;
    if (states[node] === 'away') return null;
    let coveredAt = states[node] === 'mis' || problem.check ? 0 : Infinity;
    for (const neighbour of neighbours.of(node)) {
      if (states[neighbour] === 'mis') coveredAt = Math.min(coveredAt, this.#changedAt[neighbour]!);
    }
    return Math.max(this.#changedAt[node]!, coveredAt) - this.#wokeAt[node]! + 1;
  }
}

/** The trial with these notes after its own. It has the field only if it has a note. */
export function withNotes<Scored extends Trial>(
  trial: Scored,
  more: readonly string[] = [],
): Scored {
  return more.length === 0 ? trial : { ...trial, notes: [...(trial.notes ?? []), ...more] };
}
