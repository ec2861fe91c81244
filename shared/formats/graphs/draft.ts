import { checkSize, type Graph, type GraphLimits, graphOf } from '../../graph/graph.ts';
import { InputError } from '../../input-error.ts';

export class LineFault extends InputError {
  readonly line: number;
  readonly reason: string;

  constructor(line: number, reason: string) {
    super(`line ${line}: ${reason}`);
    this.line = line;
    this.reason = reason;
  }
}

export const faultAt = (line: number, reason: string) => new LineFault(line, reason);

/** The file may be well formed, so no other format is tried. */
export class TooLarge extends InputError {}

/** Names are kept as written, so a slip of the keyboard makes a node of its own. */
function doubtsAbout(names: readonly string[]): string[] {
  const total = names.slice(-2).find((name) => /^(grand )?(total|sum):?$/i.test(name));
  if (total) return [`"${total}" was read as a node.`];
  const words = names.filter((name) => !/^\d+$/.test(name));
  if (words.length > 0 && words.length * 2 < names.length) {
    return [`Most names are whole numbers, but "${words[0]}" is not.`];
  }
  const spellings = new Map<string, string>();
  for (const name of words) {
    const plain = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s|\.$/g, '');
    const other = spellings.get(plain);
    if (other) return [`"${other}" and "${name}" look alike, but were read as two nodes.`];
    spellings.set(plain, name);
  }
  return [];
}

/** A graph as a reader finds it, held to the limits while it grows. */
export class GraphDraft {
  /** What the reader assumed, folded or left out, for the user to check. */
  readonly notes: string[] = [];
  directed = false;
  /** The edges were drawn from positions and a radius. */
  positioned = false;
  /** It was read from columns that the user may choose. */
  hasColumns = false;
  readonly #limits: Partial<GraphLimits>;
  readonly #nodes = new Map<string, number>();
  readonly #labels = new Map<number, string>();
  readonly #edges: [number, number][] = [];
  #selfEdges = 0;

  constructor(limits: Partial<GraphLimits>) {
    this.#limits = limits;
  }

  has(id: string): boolean {
    return this.find(id) !== undefined;
  }

  find(id: string): number | undefined {
    return this.#nodes.get(id) ?? this.#nodes.get(id.normalize());
  }

  expect(nodes: number, edges: number): void {
    try {
      checkSize(nodes, edges, this.#limits);
    } catch (error) {
      throw new TooLarge((error as Error).message);
    }
  }

  node(id: string, label?: string): number {
    let node = this.find(id);
    if (node === undefined) {
      node = this.#nodes.size;
      this.expect(node + 1, 0);
      this.#nodes.set(id.normalize(), node);
    }
    if (label) this.#labels.set(node, label.normalize());
    return node;
  }

  /** For formats that declare their size, and number their nodes. */
  numberNodes(count: number, edges: number, first = 1): void {
    this.expect(count, edges);
    for (let node = 0; node < count; node++) this.node(String(first + node));
  }

  edge(a: number, b: number): void {
    if (a === b) this.#selfEdges++;
    else this.expect(0, this.#edges.push([a, b]));
  }

  finish(): { graph: Graph; notes: string[] } {
    if (this.#nodes.size === 0) throw new InputError('The file holds no nodes.');
    const { notes } = this;
    const graph = graphOf(this.#names(), this.#edges);
    const repeats = this.#edges.length - graph.neighbours.length / 2;
    if (this.directed) notes.push('Directed edges were read as undirected.');
    if (repeats > 0) notes.push(`Repeated or reversed edges folded: ${repeats}.`);
    if (this.#selfEdges > 0) notes.push(`Self edges dropped: ${this.#selfEdges}.`);
    return { graph, notes: [...notes, ...doubtsAbout(graph.names)] };
  }

  #names(): string[] {
    const ids = [...this.#nodes.keys()];
    if (this.#labels.size === 0) return ids;
    const labels = ids.map((id, node) => this.#labels.get(node) ?? id);
    if (new Set(labels).size === labels.length) return labels;
    this.notes.push('Some nodes share a label, so all are named by their ids.');
    return ids;
  }
}
