import type { GraphFileOptions } from '../../../shared/files/graphs/format.ts';

/** The latest try at reading a graph file. */
export interface GraphFileReading {
  file: File;
  options: GraphFileOptions;
  /** The reader's refusal, or its notes. */
  said: string;
}

/** The reader speaks of a command's options, where a page has buttons and fields. */
export function withPageControls(text: string): string {
  return text.replaceAll('--format ', 'the format ').replaceAll('--columns', 'the Columns field');
}
