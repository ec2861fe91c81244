import { InputError } from '../../input-error.ts';
import { lastIndexWhere } from '../../lists.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphFormat } from './format.ts';
import { nodeIndex } from './numbered.ts';

/** Nodes, edges, and perhaps flags for sizes, node weights and edge weights, and a count of node weights. */
const HEADER = /^\s*(\d+)\s+(\d+)(?:\s+0*([01]{1,3})(?:\s+(\d+))?)?\s*$/;

/** A blank line is a node with no neighbours, so only comments are left out. */
function partsOf(text: string) {
  const lines = text
    .split('\n')
    .flatMap((content, at) => (/^\s*%/.test(content) ? [] : { line: at + 1, content }));
  const start = lines.findIndex(({ content }) => content.trim());
  const end = lastIndexWhere(lines, ({ content }) => content.trim() !== '');
  const [, nodes, edges, flags = '', weights = '1'] =
    HEADER.exec(lines[start]?.content ?? '') ?? [];
  const [sized, nodeWeights, edgeWeights] = [...flags.padStart(3, '0')].map(Number);
  return {
    nodes: Number(nodes),
    edges: Number(edges),
    // METIS takes a count of zero for one.
    skipped: sized! + nodeWeights! * Math.max(1, Number(weights)),
    stride: 1 + edgeWeights!,
    body: lines.slice(start + 1, end + 1),
    room: lines.length - start - 1,
  };
}

/** Line i lists the neighbours of node i, so each edge stands twice. */
export const metis: GraphFormat = {
  name: 'metis',
  ending: /\.(graph|metis|chaco)$/,
  fits(file) {
    const first = /^[ \t]*[^%\s].*/m.exec(file.head)?.[0] ?? '';
    const declared = Number(HEADER.exec(first)?.[1] ?? 0);
    // This spares a large edge list, whose first number is no count of its lines, a second reading.
    if (declared === 0 || (file.lineCount > 10_000 && declared < 0.9 * file.lineCount))
      return false;
    const { nodes, body, room } = file.once(partsOf, file.text);
    // Editors drop blank lines at the end, so some may be missing.
    return body.length <= nodes && nodes <= 2 * room;
  },
  read(file, draft) {
    const { nodes, edges, skipped, stride, body } = file.once(partsOf, file.text);
    if (Number.isNaN(nodes))
      throw faultAt(1, 'METIS starts with "NODES EDGES", and perhaps its weight flags.');
    draft.expect(nodes, edges);
    if (body.length > nodes)
      throw faultAt(
        body[nodes]!.line,
        `METIS has a line for each node, and this file declares ${nodes}.`,
      );
    const [upward, downward]: [number[], number[]] = [[], []];
    for (const [node, { line, content }] of body.entries()) {
      const words = content.match(/\S+/g)?.slice(skipped) ?? [];
      if (words.length % stride !== 0)
        throw faultAt(line, 'By the METIS flags, each neighbour needs a weight.');
      for (let at = 0; at < words.length; at += stride) {
        const other = nodeIndex(words[at], line, nodes);
        if (other === node) throw faultAt(line, 'In METIS, no node is its own neighbour.');
        if (other > node) upward.push(node * nodes + other);
        else downward.push(other * nodes + node);
      }
    }
    const listed = upward.length + downward.length;
    if (listed !== 2 * edges) {
      throw new InputError(
        `As METIS, the file declares ${edges} edges, each listed twice, but lists ${listed} neighbours. Is it whole?`,
      );
    }
    const [up, down] = [upward, downward].map((keys) => Float64Array.from(keys).sort());
    const at = up!.findIndex((key, place) => key !== down![place]);
    if (at >= 0 || up!.length !== down!.length) {
      const key = Math.min(up!.at(at) ?? Infinity, down!.at(at) ?? Infinity);
      throw new InputError(
        `As METIS, nodes ${Math.floor(key / nodes) + 1} and ${(key % nodes) + 1} must list each other, and only one does.`,
      );
    }
    draft.numberNodes(nodes, edges);
    for (const key of upward) draft.edge(Math.floor(key / nodes), key % nodes);
  },
};
