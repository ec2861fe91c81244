import { faultAt, type GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { edgeHeader, headerByContrast } from './header.ts';
import { Listing } from './listing.ts';
import { ATTRIBUTES, COMMENT, isNumber, type Row, splitOnSpace, type Table } from './rows.ts';

/** A name and a colon. The space after it keeps out names such as `host:80`. */
const HEAD = /^\s*(?:("[^"]*"|[^":,;|\t]+?)\s*:(?=\s|$)|(\d+):(?=[\d\s,]*$))/;
const SAMPLE_LINES = 200;

const holdsData = (content: string) => content.trim() !== '' && !COMMENT.test(content);

/** Whether most lines read `node: neighbours`. */
export function hasHeads({ text }: GraphText): boolean {
  const lines = text.split('\n', SAMPLE_LINES).filter(holdsData);
  if (lines.some((content) => ATTRIBUTES.test(content) && !/^[^{]*:/.test(content))) return false;
  return 2 * lines.filter((content) => HEAD.test(content)).length > lines.length;
}

/** One line a node: its name, perhaps a colon, and its neighbours. */
function readAdjacencyList(file: GraphText, draft: GraphDraft): void {
  const { text } = file;
  const headed = hasHeads(file);
  // Commas part the names if any line has one, and names may then hold spaces.
  const parted = /^[^#%/\n]*[,;]/m.test(text.replace(/"[^"\n]*"/g, ''));
  const namesIn = (list: string) =>
    (parted ? (list.match(/\s*"[^"]*"|[^,;]+/g) ?? []) : splitOnSpace(list))
      .map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'))
      .filter(Boolean);

  for (const [index, content] of text.split('\n').entries()) {
    if (!holdsData(content)) continue;
    const [head = '', name, number] = HEAD.exec(content) ?? [];
    const rest = content.slice(head.length).replace(/^\s*[[{(](.*)[\]})],?\s*$/, '$1');
    const names = namesIn(rest);
    if (head) names.unshift((name ?? number!).replace(/^"(.*)"$/, '$1'));
    else if (headed) throw faultAt(index + 1, 'A colon must follow the name, as on other lines.');
    const [node, ...neighbours] = names.map((one) => draft.node(one));
    for (const neighbour of neighbours) draft.edge(node!, neighbour);
  }
  draft.notes.push('Each line was read as a node and its neighbours.');
}

const isBare = (file: GraphText) =>
  file.radius === undefined && edgeHeader(file.table.rows) === undefined;

export const adjacencyList: GraphFormat = {
  name: 'adjacency-list',
  title: 'an adjacency list',
  ending: /\.adj(list)?$/,
  /** Without colons, each node must start one line, and no line may name a node twice. */
  fits(file) {
    if (!isBare(file)) return false;
    if (hasHeads(file)) return true;
    const { rows } = file.table;
    if (!rows.some(({ cells }) => cells.length > 2)) return false;
    const heads = new Set(rows.map(({ cells }) => cells[0]));
    const isList = ({ cells }: Row) =>
      new Set(cells).size === cells.length && cells.every((cell) => heads.has(cell));
    return heads.size === rows.length && rows.every(isList);
  },
  read: readAdjacencyList,
};

/** The rows that give a node and its degree, each with the names on so many rows under it. */
function listsIn({ rows }: Table): string[][] | undefined {
  const lists: string[][] = [];
  for (let at = 0; at < rows.length; ) {
    const [name, degree = '', more] = rows[at++]!.cells;
    const under = rows.slice(at, at + Number(degree));
    const fits =
      /^\d+$/.test(degree) &&
      under.length === Number(degree) &&
      under.every(({ cells }) => cells.length === 1);
    if (!fits || more) return undefined;
    lists.push([name!, ...under.map(({ cells }) => cells[0]!)]);
    at += under.length;
  }
  return lists.length < rows.length ? lists : undefined;
}

/** What networkx.write_multiline_adjlist writes. */
export const multilineList: GraphFormat = {
  name: 'multiline-adjacency-list',
  title: 'an adjacency list with a line for each neighbour',
  fits(file) {
    const lists = /^\S+ \d+$/m.test(file.head) ? file.once(listsIn, file.table) : undefined;
    const heads = new Set(lists?.map(([name]) => name));
    return (
      lists?.length === heads.size && lists.every((names) => names.every((name) => heads.has(name)))
    );
  },
  read(file, draft) {
    const lists = file.once(listsIn, file.table);
    if (!lists)
      throw faultAt(1, 'Each node needs its degree, and then so many lines of neighbours.');
    for (const names of lists) {
      const [node, ...neighbours] = names.map((name) => draft.node(name));
      for (const neighbour of neighbours) draft.edge(node!, neighbour);
    }
  },
};

/** Cytoscape's simple format: a node, a kind of interaction, and the nodes that it has it with. */
export const sif: GraphFormat = {
  name: 'sif',
  title: 'SIF',
  ending: /\.sif$/,
  fits(file) {
    const { rows } = file.table;
    if (!isBare(file) || rows.some(({ cells }) => cells.length === 2 || isNumber(cells[1])))
      return false;
    const isWeighted = ({ cells }: Row) =>
      cells.slice(3).some((cell) => isNumber(cell) && (!isNumber(cells[2]) || /\D/.test(cell)));
    if (rows.some(isWeighted) || headerByContrast(rows) !== undefined) return false;
    const [heads, kinds] = [0, 1].map(
      (column) => new Set(rows.flatMap(({ cells }) => cells[column] ?? [])),
    );
    const linksHeads = rows.some(({ cells }) => heads!.has(cells[2]!));
    const few = kinds!.size === 1 || (kinds!.size <= rows.length / 3 && linksHeads);
    return (
      few &&
      rows.length > 1 &&
      ![...kinds!].some((kind) => heads!.has(kind)) &&
      (linksHeads || !rows.some(({ cells }) => isNumber(cells[2])))
    );
  },
  read({ table }, draft) {
    for (const {
      cells: [name, , ...others],
    } of table.rows) {
      const node = draft.node(name!);
      for (const other of others) draft.edge(node, draft.node(other));
    }
  },
};

function halvesOf(text: string): string[][][] {
  return text
    .split(/^#[ \t]*$/m, 3)
    .map((half) =>
      half
        .split('\n')
        .flatMap((content) =>
          content.trim() ? [/^(\S+)\s*(.*)/.exec(content.trim())!.slice(1)] : [],
        ),
    );
}

/** The Trivial Graph Format: a line for each node, a line with "#", and a line for each edge. */
export const tgf: GraphFormat = {
  name: 'tgf',
  title: 'TGF',
  ending: /\.tgf$/,
  fits(file) {
    if (!/^#[ \t]*$/m.test(file.text) || COMMENT.test(file.head)) return false;
    const [nodes, edges, more] = file.once(halvesOf, file.text);
    const ids = new Set(nodes!.map(([id]) => id));
    return (
      !more &&
      ids.size === nodes!.length &&
      edges!.every(([a, rest]) => ids.has(a) && ids.has(rest!.split(/\s/)[0]))
    );
  },
  read(file, draft) {
    const [nodes = [], edges = []] = file.once(halvesOf, file.text);
    const listing = new Listing(draft);
    for (const [id, label] of nodes) listing.node(id, label);
    for (const [a, rest] of edges) listing.edge(a, rest!.split(/\s/)[0]);
    listing.finish(1);
  },
};
