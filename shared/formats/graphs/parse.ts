import type { Graph, GraphLimits } from '../../graph/graph.ts';
import { InputError } from '../../input-error.ts';
import { decodeText } from '../files/decode-text.ts';
import { suggest } from '../files/suggest.ts';
import { columnsOf, showColumns, UnclearColumns } from './columns.ts';
import { GraphDraft, TooLarge } from './draft.ts';
import { edgeList } from './edge-list.ts';
import { type GraphFileOptions, type GraphFormat, GraphText } from './format.ts';
import { positions } from './positions.ts';
import { FORMATS, JSON_LISTS, SIGNED, TABLES } from './registry.ts';
import { refuseUnread } from './unread.ts';

export const IDLE_RADIUS = 'The radius was not used: it is for a file of positions.';
export const IDLE_COLUMNS = 'The choice of columns was not used: it is for a table.';

export interface ParseOptions extends GraphFileOptions {
  limits?: Partial<GraphLimits>;
}

export interface LoadedGraph {
  graph: Graph;
  format: string;
  notes: string[];
}

type Reader = (format: GraphFormat) => LoadedGraph;

/** Reads a graph from the unpacked bytes of a file. The name is only a hint and a label: no file is opened. */
export function parseGraph(
  bytes: Uint8Array,
  fileName: string,
  { radius, columns, format: wanted, limits = {} }: ParseOptions = {},
): LoadedGraph {
  try {
    const name = fileName.toLowerCase().replace(/\.gz$/, '');
    if (wanted === undefined) refuseUnread(bytes, name);
    const encodingNotes: string[] = [];
    const file = new GraphText(decodeText(bytes, encodingNotes), { radius, columns });
    const read: Reader = (format) => {
      const draft = new GraphDraft(limits);
      format.read(file, draft);
      if (radius !== undefined && !draft.positioned) draft.notes.push(IDLE_RADIUS);
      if (columns !== undefined && !draft.hasColumns) draft.notes.push(IDLE_COLUMNS);
      const { graph, notes } = draft.finish();
      return { graph, format: format.name, notes: [...encodingNotes, ...notes] };
    };
    return wanted === undefined ? readFitting(file, name, read) : read(formatNamed(wanted));
  } catch (error) {
    const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
    if (!tooDeep && !(error instanceof InputError)) throw error;
    const cause = tooDeep
      ? 'It is nested too deeply. Save the graph as a plain edge list.'
      : error.message;
    throw new InputError(`${fileName}: ${cause}`);
  }
}

function formatNamed(name: string): GraphFormat {
  const found = FORMATS.find((format) => format.name === name.toLowerCase());
  if (found) return found;
  const names = FORMATS.map((format) => format.name);
  throw new InputError(`There is no format "${name}". ${suggest(name, names)}`);
}

/** The content decides, since files are often misnamed. Where it leaves a doubt, nothing is guessed. */
function readFitting(file: GraphText, name: string, read: Reader): LoadedGraph {
  const isNamed = ({ ending }: GraphFormat) => ending?.test(name) ?? false;
  const isJsonList = JSON_LISTS.some((format) => format.fits(file));
  const signed =
    SIGNED.find((format) => format.fits(file)) ?? (!isJsonList && SIGNED.find(isNamed));
  if (signed) return read(signed);
  if (file.columns !== undefined && !isJsonList) {
    return read(file.radius === undefined ? edgeList : positions);
  }

  const rivals = isJsonList ? JSON_LISTS : TABLES;
  const readings = new Map<GraphFormat, LoadedGraph>();
  const complaints = new Map<GraphFormat, InputError>();
  for (const format of rivals.filter(
    (one) => one.fits(file) || (isNamed(one) && !one.provesItself && one !== edgeList),
  )) {
    try {
      const reading = read(format);
      const known = [...readings.values()].some(({ graph }) => isSameGraph(graph, reading.graph));
      if (!known) readings.set(format, reading);
    } catch (error) {
      if (error instanceof TooLarge || !(error instanceof InputError)) throw error;
      complaints.set(format, error);
    }
  }

  // An ending does not outweigh a reading that the file's own counts bear out.
  const named = [...readings.keys()].filter((format) => isNamed(format) || format.provesItself);
  const [only, second] = named.length === 1 && isNamed(named[0]!) ? named : readings.keys();
  if (second) throw ambiguity(readings, file);
  const unclear = [...complaints.values()].find((error) => error instanceof UnclearColumns);
  if (unclear && named.length === 0) throw unclear;
  if (only) return readings.get(only)!;
  const byName = rivals.find(isNamed);
  if (byName && (byName !== edgeList || complaints.size === 0)) return read(byName);
  throw [...complaints.values()][0] ?? new InputError('No format fits. Name one with --format.');
}

/** True too if two readings number the same nodes in another order. */
function isSameGraph(a: Graph, b: Graph): boolean {
  if (a.names.length !== b.names.length || a.neighbours.length !== b.neighbours.length)
    return false;
  const ofB = edgeNames(b);
  return [...edgeNames(a)].every(([name, others]) => ofB.get(name) === others);
}

function edgeNames({ names, offsets, neighbours }: Graph): Map<string, string> {
  const listed = (node: number) =>
    Array.from(neighbours.subarray(offsets[node], offsets[node + 1]), (other) => names[other]);
  return new Map(names.map((name, node) => [name, listed(node).sort().join('\n')]));
}

function ambiguity(readings: Map<GraphFormat, LoadedGraph>, file: GraphText): InputError {
  const ways = [...readings].map(
    ([{ name, title }, { graph }]) =>
      `  --format ${name}: ${title}, with ${graph.names.length} nodes and ${graph.neighbours.length / 2} edges`,
  );
  const columns = readings.has(edgeList) ? columnsOf(file.table.rows) : [];
  if (columns.length > 2) {
    ways.push(`Or choose the two ends of an edge with --columns:\n${showColumns(columns)}`);
  }
  return new InputError(
    `It can be read in ways that give different graphs. Choose one:\n${ways.join('\n')}`,
  );
}
