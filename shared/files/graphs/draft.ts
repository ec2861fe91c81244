import {
  checkSize,
  EdgeEnds,
  GRAPH_LIMITS,
  type Graph,
  type GraphLimits,
} from '../../beeping/graph/graph.ts';
import { InputError } from '../../input-error.ts';
import { NodeIds } from './node-ids.ts';

const isAscii = (text: string) => !/[^ -~]/.test(text);

/** Beyond this, names were not typed by hand. */
const MOST_COMPARED_NAMES = 10_000;

/** Names are kept as written, so a slip of the keyboard makes a node of its own. */
function doubtsAbout(names: readonly string[]): string[] {
  if (names.length > MOST_COMPARED_NAMES) return [];
  const words = names.filter((name) => !/^\d+$/.test(name));
  if (words.length > 0 && 2 * words.length < names.length) {
    return [`Most names are whole numbers, but "${words[0]}" is not.`];
  }
  const spellings = new Map<string, string>();
  for (const name of names) {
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
  readonly limits: GraphLimits;
  readonly #ids = new NodeIds();
  readonly #labels = new Map<number, string>();
  readonly #edges = new EdgeEnds();
  #selfEdges = 0;

  constructor(limits: Partial<GraphLimits>) {
    this.limits = { ...GRAPH_LIMITS, ...limits };
  }

  get nodeCount(): number {
    return this.#ids.all.length;
  }

  get edgeCount(): number {
    return this.#edges.count;
  }

  has(id: string): boolean {
    return this.find(id) !== undefined;
  }

  find(id: string): number | undefined {
    // Accents match however they are stored.
    return this.#ids.find(id) ?? (isAscii(id) ? undefined : this.#ids.find(id.normalize()));
  }

  /** Refuses a graph as soon as it is known to grow too large. */
  expect(nodes: number, edges: number): void {
    checkSize(nodes, edges, this.limits);
  }

  node(id: string, label?: string): number {
    let node = this.find(id);
    if (node === undefined) {
      node = this.#ids.add(isAscii(id) ? id : id.normalize());
      this.expect(node + 1, 0);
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
    else this.#edges.add(a, b);
    this.expect(0, this.#edges.count);
  }

  finish(): { graph: Graph; notes: string[] } {
    if (this.nodeCount === 0) throw new InputError('The file holds no nodes.');
    const { notes } = this;
    const graph = this.#edges.toGraph(this.#names());
    const repeats = this.edgeCount - graph.neighbours.length / 2;
    if (this.directed) notes.push('Directed edges were read as undirected.');
    if (repeats > 0) notes.push(`Repeated or reversed edges folded: ${repeats}.`);
    if (this.#selfEdges > 0) notes.push(`Self edges dropped: ${this.#selfEdges}.`);
    return { graph, notes: [...notes, ...doubtsAbout(graph.names)] };
  }

  #names(): string[] {
    const ids = this.#ids.all;
    if (this.#labels.size === 0) return ids;
    const labels = ids.map((id, node) => this.#labels.get(node) ?? id);
    if (new Set(labels).size === labels.length) return labels;
    this.notes.push('Some nodes share a label, so all are named by their ids.');
    return ids;
  }
}
