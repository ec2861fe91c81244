import { NODE_STATES, type NodeState } from '../../shared/model/state.ts';
import type { RecordOf, RunRecord } from '../../shared/protocol/recording.ts';
import { stateAt } from '../../shared/protocol/slot-columns.ts';

/** Who has each index, and how they are linked. Replaced when it changes, to compare by identity. */
export interface Roster {
  nodes: readonly RecordOf<'node'>[];
  graph?: RecordOf<'graph'>;
}

export type Slot = RecordOf<'slot'> & { counts: Record<NodeState, number>; roster: Roster };

/** The records of one run, live or past, kept for drawing. Holds the latest `capacity` slots. */
export class Timeline {
  readonly header: RecordOf<'header'>;
  /** The latest. Each slot keeps its own, since an index can change hands. */
  roster: Roster = { nodes: [] };
  readonly slots: Slot[] = [];
  end?: RecordOf<'end'>;
  readonly #capacity: number;

  constructor(header: RecordOf<'header'>, capacity: number) {
    this.header = header;
    this.#capacity = capacity;
  }

  add(record: RunRecord): void {
    const { roster } = this;
    if (record.type === 'node') {
      const nodes = [...roster.nodes];
      nodes[record.seat] = record;
      this.roster = { ...roster, nodes };
    }
    if (record.type === 'graph') this.roster = { ...roster, graph: record };
    if (record.type === 'end') this.end = record;
    if (record.type !== 'slot') return;
    const counts = Object.fromEntries(NODE_STATES.map((state) => [state, 0])) as Slot['counts'];
    for (let index = 0; index < record.states.length; index++) counts[stateAt(record, index)]++;
    if (this.slots.push({ ...record, counts, roster }) > this.#capacity) this.slots.shift();
  }

  /** Up to `count` slots, ending with `last`. */
  upTo(last: Slot, count: number): Slot[] {
    const end = Math.max(0, last.slot - (this.slots[0]?.slot ?? 0) + 1);
    return this.slots.slice(Math.max(0, end - count), end);
  }
}
