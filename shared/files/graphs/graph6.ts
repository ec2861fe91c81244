import { InputError } from '../../input-error.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';

// Both formats are Brendan McKay's, for nauty. A character holds six bits, as its code less 63.
const OFFSET = 63;

/** Reads a graph's line a few bits at a time, starting with its number of nodes. */
class Bits {
  readonly nodes: number;
  readonly #line: string;
  #at = 0;

  constructor(line: string) {
    this.#line = line;
    const marks = /^~{0,2}/.exec(line)![0].length;
    this.#at = 6 * marks;
    this.nodes = this.take([6, 18, 36][marks]!);
  }

  get left(): number {
    return 6 * this.#line.length - this.#at;
  }

  take(count: number): number {
    let value = 0;
    for (const end = this.#at + count; this.#at < end; this.#at++) {
      const six = this.#line.charCodeAt(Math.floor(this.#at / 6)) - OFFSET;
      value = 2 * value + ((six >> (5 - (this.#at % 6))) & 1);
    }
    return value;
  }
}

function linesOf({ text }: GraphText): string[] {
  return text
    .replace(/^\s*>>(graph|sparse)6<</, '')
    .trim()
    .split(/\s*\n/, 100);
}

const isPrintable = (line: string) => line !== '' && !/[^?-~]/.test(line);

function isWhole(line: string): boolean {
  const { nodes, left } = new Bits(line);
  return isPrintable(line) && left === 6 * Math.ceil((nodes * (nodes - 1)) / 12);
}

function begin(line: string, others: string[], draft: GraphDraft): Bits {
  if (others.length > 0) draft.notes.push('Only the first graph of the file was read.');
  const bits = new Bits(line);
  draft.numberNodes(bits.nodes, 0, 0);
  return bits;
}

export const graph6: GraphFormat = {
  name: 'graph6',
  ending: /\.(g6|graph6)$/,
  fits: (file) => /^\s*>>graph6<</.test(file.head) || linesOf(file).every(isWhole),
  read(file, draft) {
    const [line = '', ...others] = linesOf(file);
    if (!isWhole(line))
      throw new InputError('The graph6 line is not as long as its size says. Is it whole?');
    const bits = begin(line, others, draft);
    for (let b = 1; b < bits.nodes; b++) {
      for (let a = 0; a < b; a++) if (bits.take(1)) draft.edge(a, b);
    }
  },
};

export const sparse6: GraphFormat = {
  name: 'sparse6',
  ending: /\.(s6|sparse6)$/,
  fits: ({ head }) => /^\s*(>>sparse6<<|:[?-~]+(\n|$))/.test(head),
  read(file, draft) {
    const [line = '', ...others] = linesOf(file);
    if (line[0] !== ':' || !isPrintable(line.slice(1))) {
      throw new InputError('A sparse6 line is a colon, and then characters from ? to ~.');
    }
    const bits = begin(line.slice(1), others, draft);
    const width = Math.max(1, Math.ceil(Math.log2(bits.nodes)));
    for (let node = 0; bits.left > width; ) {
      node += bits.take(1);
      const other = bits.take(width);
      if (Math.max(node, other) >= bits.nodes) return;
      if (other > node) node = other;
      else draft.edge(other, node);
    }
  },
};
