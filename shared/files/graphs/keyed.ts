import { isNumber } from '../tables/numbers.ts';
import type { Row } from '../tables/table.ts';
import { faultAt } from '../text/line-fault.ts';
import { readEdges } from './edges.ts';
import type { GraphFormat } from './format.ts';

/** `gain` and `noise` are TOSSIM's. The others come from DIMACS without its size, and from gSpan. */
const EDGE = /^(e|edge|arc|link|gain)$/i;
const NODE = /^(v|n|node|vertex|noise)$/i;
const REMARK = /^[ct]$/i;

const isEdge = ({ cells }: Row) => EDGE.test(cells[0]!);
const isKeyword = (cell: string) => [EDGE, NODE, REMARK].some((keyword) => keyword.test(cell));

/** Each line starts with a word that says whether it is an edge or a node. */
export const keyedLines: GraphFormat = {
  name: 'keyed-edge-list',
  fits({ table }) {
    if (!table.top.every(({ cells }) => isKeyword(cells[0]!))) return false;
    const edges = table.sample().filter(isEdge);
    // The keywords may be the names of nodes, in an edge list with weights.
    const hasEnds = ({ cells: [, a = '', b] }: Row) =>
      b !== undefined && !isKeyword(a) && isNumber(a) === isNumber(b);
    return edges.length > 0 && edges.every(hasEnds);
  },
  read({ table }, draft) {
    for (const {
      line,
      cells: [keyword = '', name],
    } of table.rows()) {
      if (!isKeyword(keyword))
        throw faultAt(line, 'A line must start with a keyword, such as e or v.');
      if (!NODE.test(keyword)) continue;
      if (!name) throw faultAt(line, 'The node has no name.');
      draft.node(name);
    }
    function* edges() {
      for (const row of table.rows()) if (isEdge(row)) yield row;
    }
    readEdges(edges(), [1, 2], table.top.filter(isEdge), draft);
  },
};
