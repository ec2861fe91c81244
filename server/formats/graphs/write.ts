import { type Graph, neighboursOf } from '../../../shared/beeping/graph/graph.ts';
import { escapeXml } from '../../../shared/files/report/svg.ts';
import { InputError } from '../../../shared/input-error.ts';
import { writeWholeFile } from '../files/whole-file.ts';

type Writer = (graph: Graph) => Iterable<string>;

function* edgesIn(graph: Graph): Generator<[number, number]> {
  for (const a of graph.names.keys())
    for (const b of neighboursOf(graph, a)) if (a < b) yield [a, b];
}

/** Lists every node first, which keeps their order, and with it the seeded results. */
function table(separator: string, header: string): Writer {
  return function* (graph) {
    const names = graph.names.map((name) => {
      // No spelling of these would both read back, and stay text in a spreadsheet.
      if (/^[=+\-@\s]|[\n\r]|\s$/.test(name) || (separator === ' ' && name.includes('"'))) {
        throw new InputError(
          `A table cannot hold the name "${name}". Write a .graphml or .json file.`,
        );
      }
      return /^[\w.]+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
    });
    yield `${header}\n`;
    for (const name of names) yield `${name}${separator}`.trimEnd().concat('\n');
    for (const [a, b] of edgesIn(graph)) yield `${names[a]}${separator}${names[b]}\n`;
  };
}

const WRITERS: [ending: RegExp, write: Writer][] = [
  [
    /\.graphml$/i,
    function* (graph) {
      const ids = graph.names.map((name) => escapeXml(name).replaceAll('"', '&quot;'));
      yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n<graph edgedefault="undirected">\n';
      for (const id of ids) yield `<node id="${id}"/>\n`;
      for (const [a, b] of edgesIn(graph)) yield `<edge source="${ids[a]}" target="${ids[b]}"/>\n`;
      yield '</graph>\n</graphml>\n';
    },
  ],
  [
    /\.json$/i,
    function* (graph) {
      const { names } = graph;
      yield `{"directed":false,"multigraph":false,"nodes":${JSON.stringify(names.map((id) => ({ id })))},"edges":[`;
      let comma = '';
      for (const [a, b] of edgesIn(graph)) {
        yield `${comma}\n${JSON.stringify({ source: names[a], target: names[b] })}`;
        comma = ',';
      }
      yield '\n]}\n';
    },
  ],
  [/\.csv$/i, table(',', 'source,target')],
  [/\.(txt|edges|edgelist)$/i, table(' ', '# Each node, and then each edge.')],
];

/** Joins small pieces, since each costs a call to the operating system. */
async function* inBlocks(pieces: Iterable<string>): AsyncGenerator<string> {
  let block = '';
  for (const piece of pieces) {
    block += piece;
    if (block.length < 2 ** 16) continue;
    yield block;
    block = '';
  }
  yield block;
}

export async function writeGraph(path: string, graph: Graph): Promise<void> {
  const [, write] = WRITERS.find(([ending]) => ending.test(path)) ?? [];
  if (!write)
    throw new InputError(
      `End the name of ${path} in .graphml, .json, .csv or .txt, to choose its format.`,
    );
  await writeWholeFile(path, inBlocks(write(graph)));
}
