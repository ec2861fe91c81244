import { faultAtOffset } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';

const SPACE = String.raw`(?:\s|//.*|(?<!=)#.*|/\*[^]*?\*/)*`;
const NAME = String.raw`"(?:[^"\\]|\\[^])*"|<(?:[^<>]|<[^<>]*>)*>|(?:-(?=[\d.]))?[\w.\u0080-\uffff]+`;
const TOKEN = `${SPACE}(?:(${NAME})|(--|->|[^]|$))`;
const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;
/** What may stand between square brackets beside names. Anything else shows a missing bracket or quotation mark. */
const IN_ATTRIBUTES = /^[\w=,;+#]/;

/** Reads one statement at a time, since a syntax tree of a million edges takes over a gigabyte. */
class DotReader {
  readonly #text: string;
  readonly #draft: GraphDraft;
  readonly #tokens = new RegExp(TOKEN, 'y');
  /** What comes next: a name, or else a mark or a keyword in lower case. At the end it is empty. */
  #name?: string;
  #mark?: string;

  constructor(text: string, draft: GraphDraft) {
    this.#text = text;
    this.#draft = draft;
    this.#advance();
  }

  readGraph(): void {
    this.#takes('strict');
    this.#draft.directed = this.#takes('digraph');
    if (!this.#draft.directed) this.#require('graph');
    if (this.#name !== undefined) this.#advance();
    this.#block();
    if (this.#mark !== '') this.#draft.notes.push('Only the first graph of the file was read.');
  }

  /** Gives the nodes that it mentions. */
  #block(): number[] {
    const nodes = new Set<number>();
    this.#require('{');
    while (!this.#takes('}')) {
      if (!this.#takes('node') && !this.#takes('edge') && !this.#takes('graph')) this.#chain(nodes);
      while (this.#takes('[')) this.#skipAttributes();
      if (!this.#takes(';')) this.#takes(',');
    }
    return [...nodes];
  }

  #skipAttributes(): void {
    while (!this.#takes(']')) {
      if (this.#mark !== undefined && !IN_ATTRIBUTES.test(this.#mark)) this.#fail();
      this.#advance();
    }
  }

  /** As in `a -- b -- {c d}`. */
  #chain(mentioned: Set<number>): void {
    let tails: number[] = [];
    do {
      const heads = this.#ends();
      this.#draft.expect(0, this.#draft.edgeCount + tails.length * heads.length);
      for (const tail of tails) for (const head of heads) this.#draft.edge(tail, head);
      for (const head of heads) mentioned.add(head);
      tails = heads;
    } while (this.#takes('--') || this.#takes('->'));
  }

  #ends(): number[] {
    if (this.#takes('subgraph') && this.#name !== undefined) this.#advance();
    if (this.#mark === '{') return this.#block();
    const name = this.#takeName();
    if (this.#takes('=')) {
      this.#takeName();
      return [];
    }
    while (this.#takes(':')) this.#takeName();
    const node = this.#draft.node(name);
    return this.#takes(',') && this.#name !== undefined ? [node, ...this.#ends()] : [node];
  }

  #takeName(): string {
    const name = this.#name ?? this.#fail();
    this.#advance();
    const text = /^["<]/.test(name) ? name.slice(1, -1).replace(/\\(")|\\\n/g, '$1') : name;
    return this.#takes('+') ? text + this.#takeName() : text;
  }

  #takes(mark: string): boolean {
    if (this.#mark !== mark) return false;
    this.#advance();
    return true;
  }

  #require(mark: string): void {
    if (!this.#takes(mark)) this.#fail();
  }

  #advance(): void {
    if (this.#mark === '') this.#fail();
    const [, name, mark] = this.#tokens.exec(this.#text)!;
    const isKeyword = name !== undefined && KEYWORD.test(name);
    this.#name = isKeyword ? undefined : name;
    this.#mark = isKeyword ? name.toLowerCase() : mark;
  }

  #fail(): never {
    throw faultAtOffset(
      this.#text,
      this.#tokens.lastIndex,
      'The DOT is broken here. Look for a missing name, brace or quotation mark.',
    );
  }
}

export const dot: GraphFormat = {
  name: 'dot',
  ending: /\.(dot|gv)$/,
  fits: ({ head }) => /^[ \t]*(strict\s+)?(di)?graph\b[^{[\n]*\n?\{/im.test(head),
  read: ({ text }, draft) => new DotReader(text, draft).readGraph(),
};
