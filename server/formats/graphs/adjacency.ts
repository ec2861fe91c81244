import { faultAt, type GraphDraft } from './draft.ts';
import { COMMENT, type Row, splitOnSpace } from './rows.ts';

/** A name and a colon. The space after it keeps out names such as `host:80`. */
const HEAD = /^\s*(?:("[^"]*"|[^":,;|\t]+?)\s*:(?=\s|$)|(\d+):(?=[\d\s,]*$))/;
const SAMPLE_LINES = 200;

export const ADJACENCY_ADVICE =
  'In an adjacency list, put a colon after the first name of each line, or end the file name in .adjlist.';

const holdsData = (content: string) => content.trim() !== '' && !COMMENT.test(content);

/** Whether most lines read `node: neighbours`. */
export function hasHeads(text: string): boolean {
  const lines = text.split('\n', SAMPLE_LINES).filter(holdsData);
  return 2 * lines.filter((content) => HEAD.test(content)).length > lines.length;
}

/** One line a node: its name, perhaps a colon, and its neighbours. */
export function readAdjacencyList(text: string, draft: GraphDraft): void {
  const headed = hasHeads(text);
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

/** The first row whose third cell could be a neighbour just as well as a weight. */
export function ambiguousRow(rows: Row[]): Row | undefined {
  const wide = rows.filter(({ cells }) => cells.length > 2);
  const extras = wide.flatMap(({ cells }) => cells.slice(2));
  if (wide.length === 0 || extras.some((cell) => /^-\d|^\d*[.,]\d/.test(cell))) return undefined;
  if (wide.some(({ cells }) => cells.length !== wide[0]!.cells.length)) return wide[0];

  const repeats = (cells: unknown[]) => new Set(cells).size < cells.length;
  if (repeats(rows.map(({ cells }) => cells[0])) || wide.some(({ cells }) => repeats(cells))) {
    return undefined;
  }
  const nodes = new Set(rows.flatMap(({ cells }) => cells.slice(0, 2)));
  return wide.length < rows.length || extras.some((cell) => nodes.has(cell)) ? wide[0] : undefined;
}
