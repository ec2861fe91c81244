import { columnsOf } from './columns.ts';
import { faultAt } from './draft.ts';
import { readEdges } from './edges.ts';
import { type Ends, overlap } from './ends.ts';
import type { GraphFormat } from './format.ts';
import type { Row } from './rows.ts';

/** `gain` and `noise` are TOSSIM's. The others come from DIMACS without its size, and from gSpan. */
const EDGE = /^(e|edge|arc|link|gain)$/i;
const NODE = /^(v|n|node|vertex|noise)$/i;
const REMARK = /^[ct]$/i;

const startsWith = (keyword: RegExp) => (row: Row) => keyword.test(row.cells[0]!);
const isKeyword = (cell: string) => [EDGE, NODE, REMARK].some((keyword) => keyword.test(cell));

/** Each line starts with a word that says whether it is an edge or a node. */
export const keyedLines: GraphFormat = {
  name: 'keyed-edge-list',
  title: 'lines that start with a keyword',
  provesItself: true,
  fits({ table: { rows }, radius }) {
    if (radius !== undefined || !rows.every(({ cells }) => isKeyword(cells[0]!))) return false;
    const edges = rows.filter(startsWith(EDGE));
    // The keywords may be the names of nodes, in an edge list with weights.
    if (edges.length === 0 || edges.some(({ cells }) => cells.length < 3 || isKeyword(cells[1]!))) {
      return false;
    }
    const ends = columnsOf(edges).slice(1, 3) as Ends;
    return ends.every(({ kind }) => kind === 'whole') || overlap(ends);
  },
  read({ table: { rows } }, draft) {
    const unknown = rows.find(({ cells }) => !isKeyword(cells[0]!));
    if (unknown) throw faultAt(unknown.line, 'A line must start with a keyword, such as e or v.');
    for (const { line, cells } of rows.filter(startsWith(NODE))) {
      if (!cells[1]) throw faultAt(line, 'The node has no name.');
      draft.node(cells[1]);
    }
    const edges = rows.filter(startsWith(EDGE));
    readEdges(edges, [1, 2], draft);
    if (edges[0])
      draft.notes.push(`Lines that start with "${edges[0].cells[0]}" were read as edges.`);
  },
};
