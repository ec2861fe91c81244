import { existsSync, readFileSync, statSync } from 'node:fs';
import { isGraphSpec } from '../../../shared/beeping/graph/generators.ts';
import type { Graph } from '../../../shared/beeping/graph/graph.ts';
import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';
import {
  IDLE_COLUMNS,
  IDLE_RADIUS,
  type LoadedGraph,
  type ParseOptions,
  parseGraph,
} from '../../../shared/files/graphs/parse.ts';
import { isWorkbook } from '../../../shared/files/graphs/unread.ts';
import { tooLarge } from '../../../shared/files/text/decode-text.ts';
import { InputError } from '../../../shared/input-error.ts';
import { explainFileError } from '../files/file-error.ts';
import { unpacked } from '../files/gunzip.ts';
import { sheetAsText } from './workbook.ts';

const MAX_FILE_BYTES = 100_000_000;

/** Reads a graph from the bytes of a file, which may be gzipped or a workbook. No file of this name is opened. */
export function parseGraphFile(
  bytes: Uint8Array,
  fileName: string,
  { maxBytes = MAX_FILE_BYTES, ...options }: ParseOptions & { maxBytes?: number } = {},
): LoadedGraph {
  let content: Uint8Array;
  let sheet: ReturnType<typeof sheetAsText> | undefined;
  try {
    content = unpacked(bytes, maxBytes);
    const wanted = options.radius === undefined ? 'edges' : 'positions';
    if (isWorkbook(content)) sheet = sheetAsText(content, wanted, maxBytes);
  } catch (error) {
    throw new InputError(`${fileName}: ${(error as Error).message}`);
  }
  if (!sheet) return parseGraph(content, fileName, options);
  const loaded = parseGraph(Buffer.from(sheet.text), `${fileName}, sheet "${sheet.name}"`, options);
  return { ...loaded, notes: [...sheet.notes, ...loaded.notes] };
}

export function readGraph(path: string, options: GraphFileOptions = {}): LoadedGraph {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw tooLarge(MAX_FILE_BYTES);
    return parseGraphFile(readFileSync(path), path, options);
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** A file is read. A generator stays as text, so that each trial draws its own graph. */
export function specOrGraph(
  source: string,
  { radius, format, columns }: GraphFileOptions,
): Omit<LoadedGraph, 'graph' | 'format'> & { graph: string | Graph; format?: string } {
  // A file wins over a generator of the same name.
  if (!isGraphSpec(source) || existsSync(source))
    return readGraph(source, { radius, format, columns });
  const notes: string[] = [];
  if (radius !== undefined) notes.push(IDLE_RADIUS);
  if (columns !== undefined) notes.push(IDLE_COLUMNS);
  return { graph: source, notes };
}
