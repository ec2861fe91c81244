import { checkSize, type Graph, type GraphLimits, TooLarge } from '../../beeping/graph/graph.ts';
import { InputError } from '../../input-error.ts';
import { showingRows } from '../tables/table.ts';
import { decodeText } from '../text/decode-text.ts';
import { suggest } from '../text/suggest.ts';
import { GraphDraft } from './draft.ts';
import { edgeList } from './edge-list.ts';
import { type GraphFileOptions, type GraphFormat, GraphText } from './format.ts';
import { sureEndColumns } from './headings.ts';
import { matrix } from './matrix.ts';
import { metis } from './metis.ts';
import { positions } from './positions.ts';
import { DISTINCT_TABLES, FORMATS, JSON_LISTS, SIGNED, TABLES } from './registry.ts';
import { refuseUnread } from './unread.ts';

export const IDLE_RADIUS = 'The radius was not used: it is for a file of positions.';
export const IDLE_COLUMNS = 'The choice of columns was not used: it is for a table.';

/** Under a row of data, and with no space after its mark. */
const COMMENTED_ROW = /^\w.*\n(#\w.{0,30})/m;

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
    const file = new GraphText(decodeText(bytes), { radius, columns });
    // Within the limit on its size, a file of so many lines could only repeat a few edges.
    checkSize(0, file.lineCount - 1);
    const read: Reader = (format) => {
      const draft = new GraphDraft(limits);
      format.read(file, draft);
      const commented = TABLES.includes(format) && COMMENTED_ROW.exec(file.head)?.[1];
      if (commented) draft.notes.push(`Lines such as "${commented}" were read as comments.`);
      if (radius !== undefined && !draft.positioned) draft.notes.push(IDLE_RADIUS);
      if (columns !== undefined && !draft.hasColumns) draft.notes.push(IDLE_COLUMNS);
      return { ...draft.finish(), format: format.name };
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
  const fits = (format: GraphFormat) => format.fits(file);
  const lists = JSON_LISTS.filter(fits);
  const signed = SIGNED.find(fits) ?? (lists.length === 0 && SIGNED.find(isNamed));
  if (signed) return read(signed);
  if (lists.length > 0) return readAgreeing(lists, isNamed, read);

  return showingRows(file.table, () => {
    if (positions.fits(file) && (file.radius !== undefined || !matrix.fits(file)))
      return read(positions);
    const hasHeader = file.table.top.slice(0, 10).some(sureEndColumns);
    if (hasHeader || file.columns !== undefined) return read(edgeList);
    const distinct = DISTINCT_TABLES.find(fits);
    if (distinct) return read(distinct);

    const fitting = TABLES.filter(fits);
    const isNoEdgeList = fitting.some((format) => format.rulesOutEdgeList?.(file));
    const rivals = TABLES.filter((format) =>
      format === edgeList ? !isNoEdgeList : fitting.includes(format) || isNamed(format),
    );
    return readAgreeing(rivals, isNamed, (format) => {
      if (!isNamed(format)) format.confirm?.(file);
      return read(format);
    });
  });
}

/** Tries each format. Of readings that differ, only the file's ending may choose one. */
function readAgreeing(
  formats: GraphFormat[],
  isNamed: (format: GraphFormat) => boolean,
  read: Reader,
): LoadedGraph {
  const readings = new Map<GraphFormat, LoadedGraph>();
  const complaints = new Map<GraphFormat, InputError>();
  for (const format of formats) {
    try {
      const reading = read(format);
      const isKnown = [...readings.values()].some(({ graph }) => isSameGraph(graph, reading.graph));
      if (!isKnown) readings.set(format, reading);
    } catch (error) {
      if (error instanceof TooLarge || !(error instanceof InputError)) throw error;
      complaints.set(format, error);
    }
  }
  // An ending does not outweigh METIS, whose counts and mutual lists are no accident.
  const named = [...readings.keys()].filter((format) => isNamed(format) || format === metis);
  const [only, second] = named.length === 1 && isNamed(named[0]!) ? named : readings.keys();
  if (second) throw ambiguity(readings);
  if (only) return readings.get(only)!;
  throw complaints.get(formats.find(isNamed) ?? formats[0]!);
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

function ambiguity(readings: Map<GraphFormat, LoadedGraph>): InputError {
  const ways = [...readings].map(
    ([{ name }, { graph }]) =>
      `  --format ${name}: ${graph.names.length} nodes and ${graph.neighbours.length / 2} edges`,
  );
  return new InputError(
    `It can be read in ways that give different graphs. Choose one:\n${ways.join('\n')}`,
  );
}
