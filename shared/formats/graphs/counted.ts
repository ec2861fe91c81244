import { InputError } from '../../input-error.ts';
import { faultAt, type GraphDraft } from './draft.ts';
import { readEdges } from './edges.ts';
import type { GraphFormat, GraphText } from './format.ts';
import { matrix } from './matrix.ts';
import { shortfall } from './numbered.ts';
import { isNumber, type Row, type Table } from './rows.ts';

const WHOLE = /^\d+$/;

/** The names in the first two columns, and their range if all are whole numbers. */
function endsIn(rows: Row[]) {
  const names = new Set<string>();
  for (const { cells } of rows) for (const cell of cells.slice(0, 2)) names.add(cell);
  let [numbered, most] = [true, -1];
  for (const name of names)
    [numbered, most] = [numbered && WHOLE.test(name), Math.max(most, Number(name))];
  return { names, numbered, most, first: names.has('0') ? 0 : 1 };
}

/** Adds the nodes that a file declares and no edge names, which belong to every MIS. */
function addIsolated(declared: number, rows: Row[], draft: GraphDraft): void {
  const { names, first } = endsIn(rows);
  const missing = declared - names.size;
  if (missing <= 0) return;
  draft.expect(declared, 0);
  for (let number = first, added = 0; added < missing; number++) {
    if (draft.has(String(number))) continue;
    draft.node(String(number));
    added++;
  }
  draft.notes.push(`Declared nodes that have no edge: ${missing}.`);
}

/** The top of the file as counts: "NODES EDGES", one of them alone, one a line, or "NODES NODES EDGES". */
function countsIn({ rows }: Table) {
  const [top = [], next = []] = rows.slice(0, 2).map(({ cells }) => cells);
  const lines = top.length === 1 && next.length === 1 ? [...top, ...next] : top;
  if (lines.length === 0 || !lines.every((cell) => WHOLE.test(cell))) return undefined;
  const body = rows.slice(lines === top ? 1 : 2);
  const [nodes, edges, third] = lines.map(Number) as [number, ...number[]];
  const width = body[0]?.cells.length ?? 2;
  const regular =
    width >= 2 &&
    body.every(({ cells }) => cells.length === width && cells.slice(2).every(isNumber));
  if (!regular || lines.length > 3 || (third !== undefined && nodes !== edges)) return undefined;
  const ends = endsIn(body);
  const holds = (ends.numbered ? ends.most + 1 - ends.first : ends.names.size) <= nodes;
  // A lone number that counts the rows, and is far from the number of nodes, is that of the edges.
  const countsRows =
    edges === undefined && nodes === body.length && nodes !== ends.most + 1 - ends.first;
  if (countsRows) return { nodes: ends.names.size, edges: nodes, holds: true, body, ends, top };
  return { nodes, edges: third ?? edges ?? body.length, holds, body, ends, top };
}

const matches = (declared: number, found: number) => declared === found || 2 * declared === found;

/** Whether the first line is counts, beyond doubt. A line that could as well be an edge leaves one. */
export function beginsWithCounts(file: GraphText): boolean {
  if (!countedEdges.fits(file)) return false;
  const { nodes, edges, body, ends, top } = file.once(countsIn, file.table)!;
  const tight = ends.first === 0 && ends.most === nodes - 1;
  const likeAnEdge =
    top.length === body[0]?.cells.length && top[0] !== top[1] && ends.names.has(top[1]!);
  return (
    !(likeAnEdge && !tight && nodes <= ends.most + 1) ||
    (!matches(edges, body.length) && !likeAnEdge)
  );
}

export const countedEdges: GraphFormat = {
  name: 'counted-edge-list',
  title: 'an edge list under a line of counts',
  fits(file) {
    const counts =
      file.radius === undefined && !matrix.fits(file) ? file.once(countsIn, file.table) : undefined;
    if (!counts?.holds || counts.body.length === 0) return false;
    const { nodes, edges, body, ends } = counts;
    // A file that was cut short still fits, so that it is refused and not read as something else.
    const cutShort =
      body.length > 5 &&
      edges > nodes &&
      edges > body.length &&
      edges < 4 * body.length &&
      nodes <= 2 * ends.names.size;
    return matches(edges, body.length) || cutShort;
  },
  read(file, draft) {
    const counts = file.once(countsIn, file.table);
    if (!counts)
      throw faultAt(
        1,
        'The first line must hold the counts of nodes and edges, and each other an edge.',
      );
    const { nodes, edges, holds, body } = counts;
    if (!holds) throw new InputError(`The file declares ${nodes} nodes, but its edges name more.`);
    if (!matches(edges, body.length))
      throw shortfall(body.length, edges, 'If line 1 is an edge, give --format edge-list.');
    draft.notes.push(`The top of the file was read as counts: ${nodes} nodes and ${edges} edges.`);
    readEdges(body, [0, 1], draft);
    addIsolated(nodes, body, draft);
  },
};

const SNAP_COUNTS = /^#\s*Nodes:\s*(\d+)[\s,]*(?:Edges:\s*(\d+))?/im;

export const snap: GraphFormat = {
  name: 'snap',
  title: 'a SNAP edge list',
  fits: (file) => SNAP_COUNTS.test(file.head) && isNumber(file.table.rows[0]?.cells[0]),
  read({ head, table: { rows } }, draft) {
    const [, nodes = 0, edges = 0] = SNAP_COUNTS.exec(head) ?? [];
    if (rows.length < Number(edges) && 2 * rows.length !== Number(edges)) {
      throw shortfall(
        rows.length,
        Number(edges),
        'To read what is there, give --format edge-list.',
      );
    }
    readEdges(rows, [0, 1], draft);
    addIsolated(Number(nodes), rows, draft);
  },
};

const KONECT_TOP = /^\s*%\s*(bip|sym|asym)\b.*(?:\n%\s*(\d+)[ \t]+(\d+)[ \t]+(\d+))?/;

export const konect: GraphFormat = {
  name: 'konect',
  title: 'KONECT',
  fits: ({ head }) => KONECT_TOP.test(head),
  read({ head, table: { rows } }, draft) {
    const [, kind, ...counts] = KONECT_TOP.exec(head) ?? [];
    const [edges = 0, left = 0, right = 0] = counts.map((count) => Number(count ?? 0));
    if (rows.length < edges) throw shortfall(rows.length, edges);
    draft.directed = kind === 'asym';
    if (kind !== 'bip') {
      readEdges(rows, [0, 1], draft);
      addIsolated(left, rows, draft);
      return;
    }
    draft.expect(left + right, edges);
    for (let number = 1; number <= left; number++) draft.node(`L${number}`);
    for (let number = 1; number <= right; number++) draft.node(`R${number}`);
    for (const {
      line,
      cells: [a, b],
    } of rows) {
      if (!b) throw faultAt(line, 'An edge needs two nodes.');
      draft.edge(draft.node(`L${a}`), draft.node(`R${b}`));
    }
    draft.notes.push(
      'The graph is bipartite, and each side has its own numbers: L1, L2, … and R1, R2, …',
    );
  },
};
