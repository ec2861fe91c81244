import { InputError } from '../../input-error.ts';
import { isNumber } from '../tables/numbers.ts';
import type { Row, Table } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import { readEdges } from './edges.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { matrix } from './matrix.ts';
import { NodeIds } from './node-ids.ts';
import { shortfall } from './numbered.ts';

const WHOLE = /^\d+$/;

/** Reads the rows after the first `skipped` as edges, and gives their number. */
function readRows(table: Table, skipped: number, draft: GraphDraft): number {
  let count = 0;
  function* rows(): Generator<Row> {
    for (const row of table.rows()) if (++count > skipped) yield row;
  }
  readEdges(rows(), [0, 1], table.top.slice(skipped), draft);
  return count - skipped;
}

/** Adds the nodes that a file declares and no edge names, which belong to every MIS. */
function addIsolated(declared: number, draft: GraphDraft): void {
  const missing = declared - draft.nodeCount;
  if (missing <= 0) return;
  draft.expect(declared, 0);
  for (let id = draft.has('0') ? 0 : 1; draft.nodeCount < declared; id++) draft.node(String(id));
  draft.notes.push(`Declared nodes that have no edge: ${missing}.`);
}

/** The top of the file as counts: "NODES EDGES", one of them alone, one a line, or "NODES NODES EDGES". */
function countsIn({ table, lineCount }: GraphText) {
  const [top = [], next = []] = table.top.slice(0, 2).map(({ cells }) => cells);
  const skipped = top.length === 1 && next.length === 1 ? 2 : 1;
  const cells = skipped === 2 ? [...top, ...next] : top;
  if (cells.length === 0 || cells.length > 3 || !cells.every((cell) => WHOLE.test(cell)))
    return undefined;
  const [nodes, edges, third] = cells.map(Number) as [number, ...number[]];
  const width = table.top[skipped]?.cells.length ?? 2;
  if (width < 2 || (third !== undefined && nodes !== edges)) return undefined;
  // This spares a large edge list, whose first edge is no count of its lines, a second reading.
  const declared = third ?? edges;
  if (lineCount > 10_000 && declared !== undefined && declared < 0.9 * lineCount) return undefined;

  const ids = new NodeIds();
  let rows = -skipped;
  for (const row of table.rows()) {
    if (++rows <= 0) continue;
    if (row.cells.length !== width || !row.cells.slice(2).every(isNumber)) return undefined;
    for (const id of row.cells.slice(0, 2)) if (ids.find(id) === undefined) ids.add(id);
  }
  const first = ids.find('0') === undefined ? 1 : 0;
  const highest = ids.all.reduce((most, id) => Math.max(most, Number(id)), -1);
  const span = ids.all.every((id) => WHOLE.test(id)) ? highest + 1 - first : ids.all.length;
  // The first line could as well be an edge, unless its first number is beyond the nodes.
  const isLikeAnEdge = top.length === width && top[0] !== top[1] && ids.find(top[1]!) !== undefined;
  const found = {
    skipped,
    rows,
    named: ids.all.length,
    mayBeAnEdge: isLikeAnEdge && nodes <= highest + first,
  };
  // A lone number that counts the rows, and is not the number of nodes, is that of the edges.
  if (declared === undefined && nodes === rows && nodes !== span)
    return { ...found, nodes: found.named, edges: rows, holds: true };
  return { ...found, nodes, edges: declared ?? rows, holds: span <= nodes };
}

const matches = (declared: number, found: number) => declared === found || 2 * declared === found;

export const countedEdges: GraphFormat = {
  name: 'counted-edge-list',
  fits(file) {
    const counts = file.once(countsIn, file);
    if (!counts?.holds || counts.rows <= 0 || matrix.fits(file)) return false;
    const { nodes, edges, rows, named } = counts;
    // A file that was cut short still fits, so that it is refused and not read as something else.
    const isCutShort =
      rows > 5 && edges > nodes && edges > rows && edges < 4 * rows && nodes <= 2 * named;
    return matches(edges, rows) || isCutShort;
  },
  rulesOutEdgeList: (file) => !file.once(countsIn, file)!.mayBeAnEdge,
  read(file, draft) {
    const counts = file.once(countsIn, file);
    if (!counts)
      throw faultAt(
        1,
        'The first line must hold the counts of nodes and edges, and each other an edge.',
      );
    const { nodes, edges, holds, rows, skipped } = counts;
    if (!holds) throw new InputError(`The file declares ${nodes} nodes, but its edges name more.`);
    if (!matches(edges, rows))
      throw shortfall(rows, edges, 'If the first line is an edge, put "source target" above it.');
    draft.notes.push(`The top of the file was read as counts: ${nodes} nodes and ${edges} edges.`);
    readRows(file.table, skipped, draft);
    addIsolated(nodes, draft);
  },
};

const SNAP_COUNTS = /^#\s*Nodes:\s*(\d+)[\s,]*(?:Edges:\s*(\d+))?/im;

export const snap: GraphFormat = {
  name: 'snap',
  fits: (file) => SNAP_COUNTS.test(file.head) && isNumber(file.table.top[0]?.cells[0]),
  read({ head, table }, draft) {
    const [nodes = 0, edges = 0] = (SNAP_COUNTS.exec(head) ?? [])
      .slice(1)
      .map((count) => Number(count ?? 0));
    draft.expect(nodes, 0);
    const rows = readRows(table, 0, draft);
    if (rows < edges && 2 * rows !== edges) {
      throw shortfall(rows, edges, 'To read what is there, remove the line of counts.');
    }
    addIsolated(nodes, draft);
  },
};

const KONECT_TOP = /^\s*%\s*(bip|sym|asym)\b.*(?:\n%\s*(\d+)[ \t]+(\d+)[ \t]+(\d+))?/;

export const konect: GraphFormat = {
  name: 'konect',
  fits: ({ head }) => KONECT_TOP.test(head),
  read({ head, table }, draft) {
    const [, kind, ...counts] = KONECT_TOP.exec(head) ?? [];
    const [edges = 0, left = 0, right = 0] = counts.map((count) => Number(count ?? 0));
    draft.directed = kind === 'asym';
    draft.expect(kind === 'bip' ? left + right : left, edges);
    const rows =
      kind === 'bip' ? readSides(table, [left, right], draft) : readRows(table, 0, draft);
    if (rows < edges) throw shortfall(rows, edges);
    addIsolated(left, draft);
  },
};

function readSides(table: Table, [left, right]: [number, number], draft: GraphDraft): number {
  for (let number = 1; number <= left; number++) draft.node(`L${number}`);
  for (let number = 1; number <= right; number++) draft.node(`R${number}`);
  for (const { line, cells } of table.rows()) {
    if (!cells[1]) throw faultAt(line, 'An edge needs two nodes.');
    draft.edge(draft.node(`L${cells[0]}`), draft.node(`R${cells[1]}`));
  }
  draft.notes.push(
    'The graph is bipartite, and each side has its own numbers: L1, L2, … and R1, R2, …',
  );
  return draft.edgeCount;
}
