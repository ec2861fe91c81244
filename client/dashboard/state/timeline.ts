import type { Output } from '../../../shared/beeping/model/problem.ts';
import { NODE_STATES, type NodeState } from '../../../shared/beeping/model/state.ts';
import { type Definition, definitionIn } from '../../../shared/beeping/records/definition.ts';
import type { Past } from '../../../shared/beeping/records/inspection.ts';
import type { RecordOf, RunRecord, Watchers } from '../../../shared/beeping/records/recording.ts';
import { addSlot } from '../../../shared/beeping/records/run-view.ts';
import { reportAt, stateAt } from '../../../shared/beeping/records/slot-columns.ts';
import { Story } from '../../../shared/beeping/records/story.ts';
import { progressCounts } from '../../../shared/files/report/progress-counts.ts';
import { lastOf } from '../../../shared/lists.ts';
import { type OutputLook, outputLook } from '../../look/outputs.ts';

/** The node at each index, and how they are linked. Replaced when it changes, to compare by identity. */
export interface Roster {
  nodes: readonly RecordOf<'node'>[];
  graph?: RecordOf<'graph'>;
  watching?: Watchers;
}

export type Slot = RecordOf<'slot'> & {
  counts: Record<NodeState, number>;
  progress: ReturnType<typeof progressCounts>;
  roster: Roster;
  /** Where the problem is not an MIS. Undefined for a node that is asleep or away. */
  looks?: (OutputLook | undefined)[];
};

/** The records of one run, live or past, kept for drawing. Holds the latest `capacity` slots. */
export class Timeline {
  readonly header: RecordOf<'header'>;
  readonly definition: Definition;
  /** The latest. Each slot keeps its own, since an index can change hands. */
  roster: Roster = { nodes: [] };
  readonly slots: Slot[] = [];
  readonly story = new Story();
  end?: RecordOf<'end'>;
  readonly #lives: RecordOf<'node'>[] = [];
  readonly #late: RecordOf<'late'>[] = [];
  readonly #capacity: number;
  /** Shared among the slots, to keep a long run small. */
  readonly #looks = new Map<Output, OutputLook>();

  constructor(header: RecordOf<'header'>, capacity: number) {
    this.header = header;
    this.definition = definitionIn(header);
    this.#capacity = capacity;
  }

  add(record: RunRecord): void {
    const { roster } = this;
    this.story.add(record);
    if (record.type === 'watching') this.roster = { ...roster, watching: record.watching };
    if (record.type === 'node') {
      const nodes = [...roster.nodes];
      nodes[record.seat] = record;
      this.#lives.push(record);
      this.roster = { ...roster, nodes };
    }
    if (record.type === 'graph') this.roster = { ...roster, graph: record };
    if (record.type === 'late') this.#late.push(record);
    if (record.type === 'end') this.end = record;
    if (record.type !== 'slot') return;
    const counts = Object.fromEntries(NODE_STATES.map((state) => [state, 0])) as Slot['counts'];
    for (let index = 0; index < record.states.length; index++) counts[stateAt(record, index)]++;
    const looks = record.outputs?.map((output, index) =>
      ['asleep', 'away'].includes(stateAt(record, index)) ? undefined : this.#lookOf(output),
    );
    const progress = progressCounts(record);
    addSlot(this.slots, { ...record, counts, progress, roster, looks }, this.#capacity);
  }

  #lookOf(output: Output): OutputLook {
    if (!this.#looks.has(output))
      this.#looks.set(output, outputLook(this.definition.problem.name, output));
    return this.#looks.get(output)!;
  }

  /** The life of a node up to a slot. Undefined if a report of it is not here. */
  pastOf(index: number, slot: number): Past | undefined {
    const life = lastOf(
      this.#lives.filter(({ seat, plan }) => seat === index && plan.firstSlot <= slot),
    );
    if (!life) return undefined;
    const late = this.#late.flatMap(({ seat, reports }) => (seat === index ? reports : []));
    const lateBySlot = new Map(late.map((report) => [report.slot, report]));
    const { firstSlot } = life.plan;
    const reports = this.slots
      .filter((one) => one.slot >= firstSlot && one.slot <= slot)
      .flatMap((one) => reportAt(one, index) ?? lateBySlot.get(one.slot) ?? []);
    return reports.length === slot + 1 - firstSlot ? { plan: life.plan, reports } : undefined;
  }

  /** Up to `count` slots, ending with `last`. */
  upTo(last: Slot, count: number): Slot[] {
    const end = Math.max(0, last.slot - (this.slots[0]?.slot ?? 0) + 1);
    return this.slots.slice(Math.max(0, end - count), end);
  }
}
