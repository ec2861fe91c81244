import { Table } from '../tables/table.ts';
import type { GraphDraft } from './draft.ts';

export interface GraphFileOptions {
  /** For a file of positions: nodes at most this far apart are joined. */
  radius?: number;
  /** For a file that can be read in more than one way. */
  format?: string;
  /** For a table: the columns to read, by heading or by number from 1, as in `'tx,rx'` or `[2, 3]`. */
  columns?: string | readonly (string | number)[];
}

const tableOf = (text: string) => new Table(text);

/** Those that are not empty. */
function countLines(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; ) {
    const next = text.indexOf('\n', at) + 1 || text.length + 1;
    if (next > at + 1) count++;
    at = next;
  }
  return count;
}

/** A file's text, and what several formats work out from it, each at most once. */
export class GraphText {
  readonly text: string;
  /** Enough to hold any format's signature. */
  readonly head: string;
  readonly radius?: number;
  readonly columns?: string;
  readonly #derived = new Map<unknown, unknown>();

  constructor(text: string, { radius, columns }: GraphFileOptions) {
    this.text = text;
    this.head = text.slice(0, 20_000);
    this.radius = radius;
    this.columns = columns?.toString();
  }

  get table(): Table {
    return this.once(tableOf, this.text);
  }

  get lineCount(): number {
    return this.once(countLines, this.text);
  }

  once<Given, Value>(work: (given: Given) => Value, given: Given): Value {
    if (!this.#derived.has(work)) this.#derived.set(work, work(given));
    return this.#derived.get(work) as Value;
  }
}

export interface GraphFormat {
  /** As `--format` takes it. */
  name: string;
  /** Decides between formats that both fit, and whose complaint is shown if none does. */
  ending?: RegExp;
  /** Whether the file may be of this format. It is only if `read` then passes its checks too. */
  fits(file: GraphText): boolean;
  /** For a file that fits: whether it is then no edge list, which nearly any table could be. */
  rulesOutEdgeList?(file: GraphText): boolean;
  /** Throws an InputError if the file does not bear the reading out. Naming the format spares it this. */
  confirm?(file: GraphText): void;
  /** Throws an InputError if the file breaks the format, or its own declared counts. */
  read(file: GraphText, draft: GraphDraft): void;
}
