import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { generateGraph, isGraphSpec } from '../../../shared/graph/generators.ts';
import { tooLarge } from '../files/decode-text.ts';
import { explainFileError } from '../files/file-error.ts';
import { IDLE_RADIUS, type LoadedGraph, MAX_FILE_BYTES, parseGraphFile } from './parse.ts';

/** A file wins over a generator of the same name. */
export function namesGenerator(specOrPath: string): boolean {
  return isGraphSpec(specOrPath) && !existsSync(specOrPath);
}

/** The graph that a command line names: a generator such as `ring:30`, or a file. */
export async function loadGraph(
  specOrPath: string,
  { seed, radius }: { seed: string | number; radius?: number },
): Promise<LoadedGraph> {
  if (namesGenerator(specOrPath)) {
    return {
      graph: generateGraph(specOrPath, seed),
      notes: radius === undefined ? [] : [IDLE_RADIUS],
    };
  }
  try {
    if ((await stat(specOrPath)).size > MAX_FILE_BYTES) throw tooLarge(MAX_FILE_BYTES);
    return parseGraphFile(await readFile(specOrPath), specOrPath, { radius });
  } catch (error) {
    throw explainFileError(error, specOrPath);
  }
}
