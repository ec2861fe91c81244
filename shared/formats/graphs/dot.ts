import dotparser, {
  type Graph as DotGraph,
  type NodeId,
  type Stmt,
  type Subgraph,
} from 'dotparser';
import { faultAt, type GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';

// The package's types put the function under `default`, where its CommonJS build does not.
const parseDot = dotparser as unknown as (text: string) => DotGraph[];

/** The parser turns a bare numeral into a number, and `<text>` into an object. */
function textOf(id: unknown): string {
  return String(typeof id === 'object' && id !== null && 'value' in id ? id.value : id);
}

/** Adds a statement to the draft, and gives the nodes that it mentions. */
function add(part: Stmt | Subgraph | NodeId, draft: GraphDraft): number[] {
  switch (part.type) {
    case 'node_id':
      return [draft.node(textOf(part.id))];
    case 'node_stmt':
      return add(part.node_id, draft);
    case 'subgraph':
      return (part.children ?? []).flatMap((child) => add(child, draft));
    case 'edge_stmt': {
      const groups = part.edge_list.map((end) => add(end, draft));
      groups.forEach((heads, step) => {
        for (const tail of groups[step - 1] ?? []) for (const head of heads) draft.edge(tail, head);
      });
      return groups.flat();
    }
    default:
      return [];
  }
}

const NAME = String.raw`(?:(?!(?:node|edge|graph|subgraph)\b)([a-z_]\w*|0|[1-9]\d{0,14})|"([^"\\]*)")`;
const ATTRIBUTES = String.raw`(?:\[(?:[^\]"<>\\]|"[^"\\]*")*\])?`;
const PLAIN_LINE = new RegExp(
  String.raw`^(?:${NAME}(?:\s*-[->]\s*${NAME})?|node|edge|graph|\w+=\w+|)\s*${ATTRIBUTES} ?;?$`,
  'i',
);

/**
 * Programs write a node or an edge on each line. Such a file is read here, since the parser needs
 * over a gigabyte for a million edges. False for any other.
 */
function readPlainLines(text: string, draft: GraphDraft): boolean {
  const [opening = '', ...lines] = text
    .trim()
    .split('\n')
    .map((line) => line.trim());
  const [, kind] = /^(?:strict )?(graph|digraph)(?: \w+| "[^"]*")? ?\{$/.exec(opening) ?? [];
  if (!kind || lines.pop() !== '}' || !lines.every((line) => PLAIN_LINE.test(line))) return false;
  draft.directed = kind === 'digraph';
  for (const line of lines) {
    const [, bareA, a = bareA, bareB, b = bareB] = PLAIN_LINE.exec(line)!;
    const from = a === undefined ? undefined : draft.node(a);
    if (b !== undefined) draft.edge(from!, draft.node(b));
  }
  return true;
}

function readDot(text: string, draft: GraphDraft): void {
  if (readPlainLines(text, draft)) return;
  let graphs: DotGraph[];
  try {
    graphs = parseDot(text);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const { location } = error as Error & { location?: { start: { line: number } } };
    throw faultAt(
      location?.start.line ?? 1,
      'The DOT is broken here. Look for a missing name, brace or quotation mark.',
    );
  }
  if (graphs.length > 1) draft.notes.push('Only the first graph of the file was read.');
  draft.directed = graphs[0]?.type === 'digraph';
  for (const statement of graphs[0]?.children ?? []) add(statement, draft);
}

export const dot: GraphFormat = {
  name: 'dot',
  title: 'DOT',
  ending: /\.(dot|gv)$/,
  fits: ({ head }) => /^[ \t]*(strict\s+)?(di)?graph\b[^{[\n]*\n?\{/im.test(head),
  read: ({ text }, draft) => readDot(text, draft),
};
