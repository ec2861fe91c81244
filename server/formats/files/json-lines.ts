import { closeSync, createReadStream, openSync, writeFileSync } from 'node:fs';
import { type Line, linesIn } from '../../../shared/files/text/lines.ts';
import type { DiskShare } from './disk-share.ts';
import { explainFileError } from './file-error.ts';

export async function* linesOf(path: string): AsyncGenerator<Line> {
  try {
    yield* linesIn(createReadStream(path), path);
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/**
 * Each record reaches the operating system at once, so a killed server loses none. After a failed
 * write nothing more is added: the file then ends in a torn line at worst.
 */
export function appender(
  path: string,
  onFailure: (error: NodeJS.ErrnoException) => void,
  share?: DiskShare,
): (record: { type: string }) => void {
  let file: number | undefined;
  let failed = false;
  return (record) => {
    try {
      if (failed) return;
      const line = `${JSON.stringify(record)}\n`;
      share?.take(Buffer.byteLength(line));
      file ??= openSync(path, 'a');
      writeFileSync(file, line);
    } catch (error) {
      failed = true;
      onFailure(error as NodeJS.ErrnoException);
    } finally {
      if (record.type === 'end' && file !== undefined) closeSync(file);
    }
  };
}
