import { InputError } from '../../input-error.ts';
import { ATTRIBUTES, isComment, splitOnSpace, type Table } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { Listing } from './listing.ts';
import { linesOf } from './numbered.ts';

/** A name and a colon. The space after it keeps out names such as `host:80`. */
const HEAD = /^\s*(?:("[^"]*"|[^":,;|\t]+?)\s*:(?=\s|$)|(\d+):(?=[\d\s,]*$))/;
const SAMPLE_LINES = 200;

const holdsData = (content: string) => content.trim() !== '' && !isComment(content);

/** Whether most lines read `node: neighbours`. */
function hasHeads({ text }: GraphText): boolean {
  const lines = text.split('\n', SAMPLE_LINES).filter(holdsData);
  if (lines.some((content) => ATTRIBUTES.test(content) && !/^[^{]*:/.test(content))) return false;
  return 2 * lines.filter((content) => HEAD.test(content)).length > lines.length;
}

/** Each is a node, and then its neighbours. */
function* listsIn(file: GraphText): Generator<string[]> {
  const { text } = file;
  const headed = hasHeads(file);
  // Commas part the names if any line has one, and names may then hold spaces.
  const parted = /^[^#%/\n]*[,;]/m.test(text.replace(/"[^"\n]*"/g, ''));
  const namesIn = (list: string) =>
    (parted ? (list.match(/\s*"[^"]*"|[^,;]+/g) ?? []) : splitOnSpace(list))
      .map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'))
      .filter(Boolean);

  for (const { line, content } of linesOf(text, { test: isComment })) {
    const [head = '', name, number] = HEAD.exec(content) ?? [];
    const rest = content.slice(head.length).replace(/^\s*[[{(](.*)[\]})],?\s*$/, '$1');
    if (/[[{]|:\s/.test(rest.replace(/"[^"]*"/g, ''))) {
      throw faultAt(
        line,
        'Only the names of its neighbours may follow a node, with no weights or fields.',
      );
    }
    const names = namesIn(rest);
    if (head) names.unshift((name ?? number!).replace(/^"(.*)"$/, '$1'));
    else if (headed) throw faultAt(line, 'A colon must follow the name, as on other lines.');
    yield names;
  }
}

export function readLists(lists: Iterable<string[]>, draft: GraphDraft): void {
  for (const names of lists) {
    const [node, ...neighbours] = names.map((name) => draft.node(name));
    for (const neighbour of neighbours) draft.edge(node!, neighbour);
  }
}

/**
 * Without colons, each node must start one line, and no line may name a node twice. Lines that are
 * all of one length may as well be edges with weights, unless the nodes list each other.
 */
function isBareList(table: Table): boolean {
  const widths = new Set(table.top.map(({ cells }) => cells.length));
  if (Math.max(...widths) <= 2) return false;
  const lists = new Map<string, string[] | undefined>();
  for (const { cells } of table.rows()) {
    if (lists.has(cells[0]!) || new Set(cells).size < cells.length) return false;
    lists.set(cells[0]!, widths.size === 1 ? cells : undefined);
  }
  for (const { cells } of table.rows()) {
    const fits = (name: string) =>
      lists.has(name) && lists.get(name)?.includes(cells[0]!) !== false;
    if (!cells.every(fits)) return false;
  }
  return true;
}

/** Settings have the same shape as `a: b c`, but none of their values starts a line. */
function requireLinkedLines(file: GraphText): void {
  const [heads, listed] = [new Set<string>(), new Set<string>()];
  for (const [head, ...neighbours] of listsIn(file)) {
    if (listed.has(head!) || neighbours.some((name) => heads.has(name))) return;
    heads.add(head!);
    for (const name of neighbours) listed.add(name);
  }
  const isStar = heads.size === 1 && !/^(nodes|vertices|edges|links)$/i.test([...heads][0]!);
  if (isStar || listed.size === 0) return;
  throw new InputError(
    'No name after a colon starts a line, so these may be settings. If they are neighbours, give one of them a line of its own.',
  );
}

/** One line a node: its name, perhaps a colon, and its neighbours. */
export const adjacencyList: GraphFormat = {
  name: 'adjacency-list',
  ending: /\.adj(list)?$/,
  fits: (file) => hasHeads(file) || isBareList(file.table),
  rulesOutEdgeList: hasHeads,
  confirm: (file) => hasHeads(file) && requireLinkedLines(file),
  read(file, draft) {
    readLists(listsIn(file), draft);
    draft.notes.push('Each line was read as a node and its neighbours.');
  },
};

/** The rows that give a node and its degree, each with the names on so many rows under it. */
function degreeListsIn(table: Table): string[][] | undefined {
  const lists: string[][] = [];
  let owed = 0;
  for (const { cells } of table.rows()) {
    const [name = '', degree = ''] = cells;
    if (cells.length !== (owed > 0 ? 1 : 2) || (owed === 0 && !/^\d+$/.test(degree)))
      return undefined;
    if (owed > 0) lists.at(-1)!.push(name);
    else lists.push([name]);
    owed = owed > 0 ? owed - 1 : Number(degree);
  }
  return owed === 0 && lists.some(({ length }) => length > 1) ? lists : undefined;
}

/** What networkx.write_multiline_adjlist writes. */
export const multilineList: GraphFormat = {
  name: 'multiline-adjacency-list',
  fits(file) {
    const lists = file.once(degreeListsIn, file.table);
    const heads = new Set(lists?.map(([name]) => name));
    return (
      lists?.length === heads.size && lists.every((names) => names.every((name) => heads.has(name)))
    );
  },
  read(file, draft) {
    const lists = file.once(degreeListsIn, file.table);
    if (!lists)
      throw faultAt(1, 'Each node needs its degree, and then so many lines of neighbours.');
    readLists(lists, draft);
  },
};

/** Cytoscape's simple format: a node, a kind of interaction, and the nodes that it has it with. */
export const sif: GraphFormat = {
  name: 'sif',
  ending: /\.sif$/,
  fits: () => false,
  read({ table }, draft) {
    for (const { line, cells } of table.rows()) {
      if (cells.length === 2)
        throw faultAt(line, 'In SIF, a kind of interaction stands between two nodes.');
      readLists([[cells[0]!, ...cells.slice(2)]], draft);
    }
  },
};

const TGF_DIVIDER = /^#[ \t]*$/m;

/** Of each line: its first word, the rest of it, and its second word. */
function* partsIn(half = ''): Generator<(string | undefined)[]> {
  for (const { content } of linesOf(half, /^$/)) yield /^(\S+)\s*((\S*).*)/.exec(content)!.slice(1);
}

/** The Trivial Graph Format: a line for each node, a line with "#", and a line for each edge. */
export const tgf: GraphFormat = {
  name: 'tgf',
  ending: /\.tgf$/,
  fits({ text, head }) {
    if (!text.includes('\n#') || !TGF_DIVIDER.test(text) || isComment(head)) return false;
    const [nodes, edges, more] = text.split(TGF_DIVIDER, 3);
    const listed = Array.from(partsIn(nodes), ([id]) => id);
    const ids = new Set(listed);
    for (const [a, , b] of partsIn(edges)) if (!ids.has(a) || !ids.has(b)) return false;
    return ids.size === listed.length && more === undefined;
  },
  read({ text }, draft) {
    const [nodes, edges] = text.split(TGF_DIVIDER, 3);
    const listing = new Listing(draft);
    for (const [id, label] of partsIn(nodes)) listing.node(id, label);
    for (const [a, , b] of partsIn(edges)) listing.edge(a, b);
    listing.finish(1);
  },
};
