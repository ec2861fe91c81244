import { NODE_STATES, type NodeState } from '../../shared/node/state.ts';
import type { RecordOf, RunRecord } from '../../shared/protocol/recording.ts';
import { stateAt } from '../../shared/protocol/slot-columns.ts';

export type Slot = RecordOf<'slot'> & { counts: Record<NodeState, number> };

/** The records of one run, live or past, kept for drawing. Holds the latest `capacity` slots. */
export class Timeline {
  readonly header: RecordOf<'header'>;
  /** Replaced when it changes, so that views can compare it by identity. */
  nodes: readonly RecordOf<'node'>[] = [];
  readonly slots: Slot[] = [];
  end?: RecordOf<'end'>;
  readonly #graphs: RecordOf<'graph'>[] = [];
  readonly #capacity: number;

  constructor(header: RecordOf<'header'>, capacity: number) {
    this.header = header;
    this.#capacity = capacity;
  }

  add(record: RunRecord): void {
    if (record.type === 'node') this.nodes = this.nodes.toSpliced(record.seat, 1, record);
    if (record.type === 'graph') this.#graphs.push(record);
    if (record.type === 'end') this.end = record;
    if (record.type !== 'slot') return;
    const counts = Object.fromEntries(NODE_STATES.map((state) => [state, 0])) as Slot['counts'];
    for (let seat = 0; seat < record.states.length; seat++) counts[stateAt(record, seat)]++;
    if (this.slots.push({ ...record, counts }) > this.#capacity) this.slots.shift();
  }

  graphAt(slot: number): RecordOf<'graph'> | undefined {
    return this.#graphs.findLast((graph) => graph.slot <= slot) ?? this.#graphs[0];
  }

  /** Up to `count` slots, ending with `last`. */
  upTo(last: Slot, count: number): Slot[] {
    const end = Math.max(0, last.slot - (this.slots[0]?.slot ?? 0) + 1);
    return this.slots.slice(Math.max(0, end - count), end);
  }
}
