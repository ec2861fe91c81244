import { InputError } from '../../input-error.ts';
import { parseLenientJson } from '../text/lenient-json.ts';
import { parseJson } from '../text/lines.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { joinWithin } from './positions.ts';
import { readRecords } from './records.ts';

export type Fields = Record<string, unknown>;

export const SHAPES =
  'Give "nodes" and "links", a list of pairs, or a list of neighbours under each name.';
const AS_POSITIONS = 'If these are positions, save them as CSV, under the header name,x,y.';
const COMMENTS = /^(\s*(\/\/|#).*\n|\s*\/\*[\s\S]*?\*\/)*/;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const opensWith = ({ head }: GraphText, mark: RegExp) =>
  mark.test(head.replace(COMMENTS, ''));

/** JSON Lines, an object on each line, is read as a list of them. */
export function contentOf(text: string): unknown {
  const lines = /^\s*\{.*\}\s*\n\s*\{/.test(text)
    ? text.split('\n').filter((line) => line.trim())
    : [];
  const objects = lines.map(parseJson);
  const isJsonLines = objects.length > 0 && objects.every(isObject);
  return isJsonLines ? objects : parseLenientJson(text.replace(/^\s*#.*/, ''));
}

/** A K7 trace has a line of JSON about the testbed, over a table. */
function isTitleOverTable({ head }: GraphText): boolean {
  const [first, second = ''] = head.split('\n', 2);
  return /^"?\w.*,/.test(second) && isObject(parseJson(first!));
}

/** The first of these fields, in any letter case. Cytoscape keeps them under `data`. */
function field(owner: unknown, ...names: string[]): unknown {
  if (!isObject(owner)) return undefined;
  for (const name of names) if (owner[name] != null) return owner[name];
  const key = Object.keys(owner).find(
    (one) => names.includes(one.toLowerCase()) && owner[one] !== null,
  );
  return key === undefined ? field(owner.data ?? owner.attributes, ...names) : owner[key];
}

/** networkx writes a tuple as a list, and d3 replaces the end of a link with its node. */
export function nameOf(value: unknown, place: () => string): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (Array.isArray(value)) return `(${value.map((part) => nameOf(part, place)).join(', ')})`;
  if (field(value, 'id') !== undefined) return nameOf(field(value, 'id'), place);
  throw new InputError(`${place()} needs a string or a number for a node.`);
}

function endsOf(link: unknown): unknown[] {
  if (Array.isArray(link)) return link;
  const ends = [field(link, 'source', 'from'), field(link, 'target', 'to')];
  if (ends[0] !== undefined) return ends;
  // Neo4j gives the node at each end. A number under these names may be a time.
  const nodes = [field(link, 'start'), field(link, 'end')];
  return nodes.every(isObject) ? nodes : ends;
}

const hasEnds = (item: unknown) => endsOf(item).some((end) => end !== undefined);

/** PyTorch Geometric has a list of sources, and one of targets. */
export function columnsAsPairs(columns: unknown): unknown[][] | undefined {
  const [sources, targets, more] = Array.isArray(columns) ? columns : [];
  const even = Array.isArray(sources) && sources.length === targets?.length && !more;
  return even ? sources.map((source, row) => [source, targets[row]]) : undefined;
}

export function readPairs(links: unknown[], draft: GraphDraft): void {
  for (const [index, link] of links.entries()) {
    const [a, b] = endsOf(link);
    const node = (end: unknown) => draft.node(nameOf(end, () => `Link ${index + 1}`));
    draft.edge(node(a), node(b));
  }
}

function readNodeLink(top: Fields, nodes: unknown[], draft: GraphDraft, radius?: number): void {
  for (const [index, node] of nodes.entries()) {
    const place = () => `nodes[${index}]`;
    const label = field(node, 'name', 'label');
    const id = nameOf(isObject(node) ? (field(node, 'id', 'key') ?? label ?? index) : node, place);
    if (draft.has(id)) throw new InputError(`${place()} repeats the id "${id}".`);
    draft.node(id, label === undefined ? undefined : nameOf(label, place));
  }
  const lists = field(top, 'adjacency');
  const links = Array.isArray(lists)
    ? lists.flatMap((list, node) => [list].flat().map((other) => [nodes[node], other]))
    : field(top, 'links', 'edges');
  const unlinked = !Array.isArray(links) || (links.length === 0 && radius !== undefined);
  if (unlinked && nodes.some((node) => field(node, 'x') !== undefined)) {
    const points = nodes.map((node, index) => {
      const [x, y, z = 0] = ['x', 'y', 'z'].map((axis) => field(node, axis));
      if ([x, y, z].every(Number.isFinite)) return [x, y, z] as [number, number, number];
      throw new InputError(`nodes[${index}] needs numbers for x and y.`);
    });
    joinWithin(points, radius, draft);
    return;
  }
  if (!Array.isArray(links))
    throw new InputError('The JSON has "nodes", but no "links" or "edges".');

  const everyEnd = (holds: (end: unknown) => boolean) =>
    links.every((link) => endsOf(link).slice(0, 2).every(holds));
  const byIndex =
    links.length > 0 &&
    everyEnd((end) => typeof end === 'number' && end in nodes) &&
    (nodes.every((node) => isObject(node) && field(node, 'id', 'key') === undefined) ||
      !everyEnd((end) => draft.has(String(end))));
  if (byIndex) draft.notes.push('The links were read as places in "nodes", counted from 0.');
  for (const [index, link] of links.entries()) {
    const node = (end: unknown) => {
      const name = nameOf(end, () => `Link ${index + 1}`);
      const found = byIndex ? Number(end) : draft.find(name);
      if (found !== undefined) return found;
      throw new InputError(`Link ${index + 1} names "${name}", which is not in "nodes".`);
    };
    const [a, b] = endsOf(link);
    draft.edge(node(a), node(b));
  }
}

/** Under each name its neighbours: a list, perhaps of pairs with weights, or the keys of an object. */
export function readNeighbours(top: Fields, draft: GraphDraft): void {
  const entries = Object.entries(top);
  for (const [name] of entries) draft.node(name);
  // Settings are objects in an object too, but none of their keys names one of those objects.
  const keys = entries.flatMap(([, list]) => (isObject(list) ? Object.keys(list) : []));
  if (keys.length > 0 && !keys.some((key) => draft.has(key))) {
    throw new InputError(`This holds no graph: keys such as "${keys[0]}" are no nodes. ${SHAPES}`);
  }
  for (const [name, list] of entries) {
    if (typeof list !== 'object' || list === null)
      throw new InputError(`This holds no graph: "${name}" has no list of neighbours. ${SHAPES}`);

    for (const other of Array.isArray(list) ? list : Object.keys(list)) {
      const place = () => `The list of "${name}"`;
      if (typeof other === 'number' && other % 1 !== 0) {
        throw new InputError(`${place()} has ${other}, which is no node. ${AS_POSITIONS}`);
      }
      const weighted = Array.isArray(other) && !draft.has(nameOf(other, place));
      draft.edge(draft.node(name), draft.node(nameOf(weighted ? other[0] : other, place)));
    }
  }
}

/** Objects whose ends or places must be looked for among their keys, as in a table. */
function isTable(list: unknown[], file: GraphText): list is Fields[] {
  if (list.length === 0 || !list.every(isObject)) return false;
  return file.columns !== undefined || !list.some(hasEnds);
}

/** Links, perhaps with nodes among them, or the rows of a table. */
function readList(list: unknown[], file: GraphText, draft: GraphDraft): void {
  const nodes = list.filter((item) => !hasEnds(item));
  const isMixed = nodes.length > 0 && nodes.every((node) => field(node, 'id') !== undefined);
  if (isTable(list, file)) readRecords(list, file, draft);
  else if (isMixed) readNodeLink({ links: list.filter(hasEnds) }, nodes, draft, file.radius);
  else readPairs(list, draft);
}

/** A web API puts its list under one key, such as "items". */
function wrappedRecords(top: Fields): unknown[] | undefined {
  const [list, another] = Object.values(top).filter((value) => Array.isArray(value));
  const isRecord = (item: unknown) =>
    isObject(item) && (hasEnds(item) || field(item, 'x', 'lat', 'latitude') !== undefined);
  return !another && list?.some(isRecord) ? list : undefined;
}

/** Reads a graph from what a JSON file holds. */
export function readJson(content: unknown, file: GraphText, draft: GraphDraft): void {
  if (Array.isArray(content)) {
    readList(content, file, draft);
    return;
  }
  const holdsLists = (value: unknown) =>
    isObject(value) && field(value, 'nodes', 'links', 'edges') !== undefined;
  const top =
    [content, field(content, 'elements'), field(content, 'graph')].find(holdsLists) ?? content;
  if (!isObject(top)) throw new InputError(`This JSON holds no graph. ${SHAPES}`);
  draft.directed = field(content, 'directed') === true;
  const [nodes, links] = [
    field(top, 'nodes', 'vertices', 'n', 'num_nodes'),
    columnsAsPairs(field(top, 'edge_index')) ?? field(top, 'links', 'edges'),
  ];
  const columns = columnsAsPairs(
    endsOf(top).map((column) => (typeof column === 'object' ? Object.values(column!) : [])),
  );
  const records = wrappedRecords(top);
  const listed = isObject(nodes)
    ? Object.entries(nodes).map(([id, node]) => ({ ...Object(node), id }))
    : nodes;
  if (Array.isArray(links) && !Array.isArray(listed) && isTable(links, file))
    readRecords(links, file, draft);
  else if (Array.isArray(listed)) readNodeLink(top, listed, draft, file.radius);
  else if (Array.isArray(links)) {
    if (Number.isInteger(nodes))
      draft.numberNodes(
        Number(nodes),
        0,
        links.some((link) => endsOf(link).slice(0, 2).includes(nodes)) ? 1 : 0,
      );
    readPairs(links, draft);
  } else if (columns?.length) readPairs(columns, draft);
  else if (records) readList(records, file, draft);
  else if (file.radius !== undefined) throw new InputError(AS_POSITIONS);
  else readNeighbours(top, draft);
}

export const json: GraphFormat = {
  name: 'json',
  ending: /\.(json|cyjs)$/,
  fits: (file) => opensWith(file, /^\s*(\{\s*["}/]|\[\s*\{(?!\s*'))/) && !isTitleOverTable(file),
  read: (file, draft) => readJson(file.once(contentOf, file.text), file, draft),
};
