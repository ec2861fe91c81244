import { InputError } from '../../input-error.ts';
import type { GraphDraft } from './draft.ts';

/** Gathers a file that lists its nodes by id, and its edges before, after or among them. */
export class Listing {
  readonly #draft: GraphDraft;
  readonly #ends: string[] = [];
  /** Boxes drawn around other nodes. One is a node only if an edge ends at it. */
  readonly #groups = new Map<string, string | undefined>();
  #nodes = 0;

  constructor(draft: GraphDraft) {
    this.#draft = draft;
  }

  node(id: string | undefined, label?: string, isGroup = false): void {
    this.#nodes++;
    if (!id) throw new InputError(`Node number ${this.#nodes} has no id.`);
    if (this.#draft.has(id)) throw new InputError(`Two nodes have the id "${id}".`);
    if (isGroup) this.#groups.set(id, label);
    else this.#draft.node(id, label);
  }

  edge(source = '', target = ''): void {
    this.#ends.push(source, target);
  }

  finish(graphCount: number): void {
    const [draft, ends, groups] = [this.#draft, this.#ends, this.#groups];
    const nodeAt = (at: number) => {
      const id = ends[at]!;
      const node = draft.find(id) ?? (groups.has(id) ? draft.node(id, groups.get(id)) : undefined);
      if (node !== undefined) return node;
      throw new InputError(
        `Edge number ${Math.floor(at / 2) + 1} names "${id}", which is no node's id.`,
      );
    };
    for (let at = 0; at < ends.length; at += 2) draft.edge(nodeAt(at), nodeAt(at + 1));
    const boxes = [...groups.keys()].filter((id) => !draft.has(id)).length;
    if (boxes > 0) draft.notes.push(`Groups that were not read as nodes: ${boxes}.`);
    if (graphCount > 1) draft.notes.push('Only the first graph of the file was read.');
  }
}
