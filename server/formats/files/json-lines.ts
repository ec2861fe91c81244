import { closeSync, createReadStream, openSync, writeFileSync } from 'node:fs';
import { type Line, linesIn } from '../../../shared/files/text/lines.ts';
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
): (record: { type: string }) => void {
  let file: number | undefined;
  let failed = false;
  return (record) => {
    try {
      if (failed) return;
      file ??= openSync(path, 'a');
      writeFileSync(file, `${JSON.stringify(record)}\n`);
    } catch (error) {
      failed = true;
      onFailure(error as NodeJS.ErrnoException);
    } finally {
      if (record.type === 'end' && file !== undefined) closeSync(file);
    }
  };
}
