import { existsSync, readFileSync, statSync } from 'node:fs';
import { isGraphSpec } from '../../../shared/graph/generators.ts';
import type { Graph } from '../../../shared/graph/graph.ts';
import { tooLarge } from '../files/decode-text.ts';
import { explainFileError } from '../files/file-error.ts';
import {
  type GraphFileOptions,
  IDLE_RADIUS,
  type LoadedGraph,
  MAX_FILE_BYTES,
  parseGraphFile,
} from './parse.ts';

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
  { radius, format }: GraphFileOptions,
): Omit<LoadedGraph, 'graph' | 'format'> & { graph: string | Graph; format?: string } {
  // A file wins over a generator of the same name.
  if (!isGraphSpec(source) || existsSync(source)) return readGraph(source, { radius, format });
  return { graph: source, notes: radius === undefined ? [] : [IDLE_RADIUS] };
}
