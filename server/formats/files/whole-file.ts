import { realpathSync, rmSync, statSync } from 'node:fs';
import { rename, writeFile } from 'node:fs/promises';
import { explainFileError } from './file-error.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Has `write` fill a file beside `path`, and gives it that name only once it is whole. */
export async function writeWhole<Result>(
  path: string,
  write: (partPath: string) => Promise<Result>,
): Promise<Result> {
  let part: string | undefined;
  const discard = () => part && rmSync(part, { force: true });
  function stop(signal: NodeJS.Signals): void {
    // A command that listens too means to stop in its own way.
    if (process.listenerCount(signal) > 0) return;
    discard();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.prependOnceListener(signal, stop);
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced.
    if (present && !present.isFile()) return await write(path);
    const target = present ? realpathSync(path) : path;
    part = `${target}.${process.pid}.part`;
    // A wrong path shows before the work, and not after it.
    await writeFile(part, '');
    const result = await write(part);
    await rename(part, target);
    return result;
  } catch (error) {
    discard();
    throw explainFileError(error, path);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}

export function writeWholeFile(path: string, content: string | AsyncIterable<string> | string[]) {
  return writeWhole(path, (part) => writeFile(part, content));
}
