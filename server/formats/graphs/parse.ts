import type { Graph, GraphLimits } from '../../../shared/graph/graph.ts';
import { InputError } from '../../../shared/input-error.ts';
import { decodeText } from '../files/decode-text.ts';
import { readAdjacencyList } from './adjacency.ts';
import { readDot } from './dot.ts';
import { GraphDraft } from './draft.ts';
import { readGraphml } from './graphml.ts';
import { readNodeLink } from './node-link.ts';
import { readDimacs, readMatrixMarket } from './numbered.ts';
import { readTable } from './table.ts';

export const MAX_FILE_BYTES = 100_000_000;
export const IDLE_RADIUS = 'The radius was not used: it is for a file of positions.';

interface GraphFileOptions {
  /** For a file of positions: nodes at most this far apart are joined. */
  radius?: number;
  limits?: Partial<GraphLimits>;
  /** Holds before and after a gzip file is unpacked. */
  maxBytes?: number;
}

export interface LoadedGraph {
  graph: Graph;
  notes: string[];
}

const FORMATS: { read: typeof readTable; opening?: RegExp; ending: RegExp }[] = [
  { read: readGraphml, opening: /^\s*<(\?xml|!|graphml)/i, ending: /\.(graphml|xml)$/ },
  { read: readNodeLink, opening: /^(\s*(\/\/|#).*\n)?\s*\{\s*"/, ending: /\.json$/ },
  { read: readMatrixMarket, opening: /^\s*%+MatrixMarket/i, ending: /\.mtx$/ },
  {
    read: readDimacs,
    opening: /^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+/im,
    ending: /\.(col|clq|dimacs)$/,
  },
  {
    read: readDot,
    opening: /^[ \t]*(strict\s+)?(di)?graph\b[^{\n]*\n?\{/im,
    ending: /\.(dot|gv)$/,
  },
  { read: readAdjacencyList, ending: /\.adj(list)?$/ },
];
const OPENING_CHARACTERS = 20_000;

/** The content names the format where it can, since files are often misnamed. */
function readerFor(text: string, fileName: string): typeof readTable {
  const head = text.slice(0, OPENING_CHARACTERS);
  if (/^[ \t]*(\*vertices\s|graph\s*\[\s*$)/im.test(head) && !head.includes('{')) {
    throw new InputError('Pajek and GML files are not read. Save the graph as GraphML.');
  }
  const name = fileName.toLowerCase().replace(/\.gz$/, '');
  const format =
    FORMATS.find(({ opening }) => opening?.test(head)) ??
    FORMATS.find(({ ending }) => ending.test(name));
  return format?.read ?? readTable;
}

/** Reads a graph from the bytes of a file. The name is only a hint and a label: no file is opened. */
export function parseGraphFile(
  bytes: Uint8Array,
  fileName: string,
  { radius, limits = {}, maxBytes = MAX_FILE_BYTES }: GraphFileOptions = {},
): LoadedGraph {
  try {
    const draft = new GraphDraft(limits);
    const text = decodeText(bytes, maxBytes, draft.notes);
    readerFor(text, fileName)(text, draft, radius);
    if (radius !== undefined && !draft.positioned) draft.notes.push(IDLE_RADIUS);
    return draft.finish();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}
