import type { RecordOf, RunRecord } from '../../shared/beeping/records/recording.ts';
import { listenedAt, outputAt, stateAt } from '../../shared/beeping/records/slot-columns.ts';
import { InputError } from '../../shared/input-error.ts';
import { lastOf } from '../../shared/lists.ts';

/** More would not fit across a terminal. */
export const MOST_TRACED_NODES = 32;

const STATE_MARKS = { mis: 'M', competing: 'c', inactive: 'i', asleep: 'z', away: 'x' };
/** After the last change, a few slots show what the nodes go on doing. */
const SLOTS_AFTER_LAST_CHANGE = 3;

/** Slots in a row in which every node did the same. */
interface Row {
  fromSlot: number;
  toSlot: number;
  cells: string[];
  remark: string;
  /** Some node's state or output is not what it was, or the graph has changed. */
  isChange: boolean;
}

export function requireTraceable(nodeCount: number): void {
  if (nodeCount <= MOST_TRACED_NODES) return;
  throw new InputError(
    `A trace shows up to ${MOST_TRACED_NODES} nodes, and this graph has ${nodeCount}. Use a smaller one, or --record it and open it in the playground.`,
  );
}

/** A run as text: a row for each slot, and a column for each node. */
export class Trace {
  readonly #names: string[] = [];
  readonly #rows: Row[] = [];
  #hasOutputs = false;
  #lastResults = '';
  #graphChanged = false;

  add(record: RunRecord): void {
    if (record.type === 'node') this.#names[record.seat] = record.name;
    if (record.type === 'graph' && record.slot > 0) this.#graphChanged = true;
    if (record.type === 'slot') this.#addSlot(record);
  }

  /** With more rows than `mostRows`, those in the middle are left out. */
  lines(mostRows: number): string[] {
    const lastChangeSlot = lastOf(this.#rows.filter(({ isChange }) => isChange))?.fromSlot ?? 0;
    const shown = this.#rows.filter(
      ({ fromSlot }) => fromSlot <= lastChangeSlot + SLOTS_AFTER_LAST_CHANGE,
    );
    const half = Math.floor(mostRows / 2);
    const kept =
      shown.length > mostRows ? [...shown.slice(0, half), undefined, ...shown.slice(-half)] : shown;
    const table = [
      ['slot', ...this.#names, ''],
      ...kept.map((row) => (row ? textsOf(row) : ['...'])),
    ];
    const widths = table[0]!.map((_, column) =>
      Math.max(...table.map((texts) => texts[column]?.length ?? 0)),
    );
    const lastSlot = lastOf(this.#rows)?.toSlot ?? 0;
    const rest =
      lastSlot > (lastOf(shown)?.toSlot ?? 0)
        ? [`No node changes from then on, up to slot ${lastSlot}.`]
        : [];
    return [
      ...table.map((texts) =>
        texts
          .map((text, column) => text.padEnd(widths[column]!))
          .join('  ')
          .trimEnd(),
      ),
      ...rest,
      this.#key,
    ];
  }

  get #key(): string {
    const after = this.#hasOutputs
      ? 'its output (- for none)'
      : 'M member, c competing, i inactive';
    return `A node's slot: ! beeped, h heard a beep, . heard silence, _ did not listen. Then ${after}, z asleep, x away.`;
  }

  #addSlot(record: RecordOf<'slot'>): void {
    const { slot, verdict, outputs } = record;
    const results = this.#names.map((_, node) => resultOf(record, node));
    const cells = results.map((result, node) => actionOf(record, node) + result);
    const remark = [this.#graphChanged && 'the graph changed', this.#remarkOn(verdict)]
      .filter(Boolean)
      .join('; ');
    const isChange = this.#graphChanged || results.join() !== this.#lastResults;
    const last = lastOf(this.#rows);
    if (!isChange && last?.cells.join() === cells.join()) last.toSlot = slot;
    else this.#rows.push({ fromSlot: slot, toSlot: slot, cells, remark, isChange });
    this.#hasOutputs = outputs !== undefined;
    this.#lastResults = results.join();
    this.#graphChanged = false;
  }

  #remarkOn({ conflicts: [first], stableAtSlot }: RecordOf<'slot'>['verdict']): string {
    if (first) return `conflict of ${first.map((node) => this.#names[node]).join(' and ')}`;
    return stableAtSlot === null ? '' : 'stable';
  }
}

function textsOf({ fromSlot, toSlot, cells, remark }: Row): string[] {
  return [fromSlot === toSlot ? String(fromSlot) : `${fromSlot}-${toSlot}`, ...cells, remark];
}

function actionOf(record: RecordOf<'slot'>, node: number): string {
  if (record.actions[node] === 'b') return '!';
  if (!listenedAt(record, node)) return '_';
  return record.heard[node] === '1' ? 'h' : '.';
}

function resultOf(record: RecordOf<'slot'>, node: number): string {
  const state = stateAt(record, node);
  if (!record.outputs || state === 'asleep' || state === 'away') return STATE_MARKS[state];
  return String(outputAt(record, node) ?? '-');
}
