import { createHash } from 'node:crypto';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { oneLine } from '../../shared/plain-text.ts';
import type { Placed } from './algorithm-files.ts';
import { codeNameOf, withoutCopyNumber } from './file-names.ts';

const MOST_NAME_LENGTH = 60;

/** Whether the bundler, and so the student's own `sim`, can take the file as it is. */
export function isUsable({ name, realPath }: Placed): boolean {
  return realPath !== undefined && usableName(name) === name;
}

/**
 * Writes a student's code as UTF-8 files with usable names, and gives each file's new path. The
 * folder is named for its content, so nothing of an earlier hand-in can be found in it.
 */
export function unpack(files: readonly Placed[], outFolder: string) {
  const content = JSON.stringify(files.map(({ steps, text }) => [steps, text]));
  const hash = createHash('sha256').update(content).digest('hex').slice(0, 8);
  const folder = join(outFolder, 'unpacked', hash);
  const paths = new Map<Placed, string>();
  const written = new Set<string>();

  function write({ steps, text }: Placed, name: string): string | undefined {
    const path = join(folder, ...[...steps.slice(0, -1), name].map(safeName)).replaceAll(sep, '/');
    if (written.has(path)) return undefined;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text!);
    written.add(path);
    return path;
  }

  // A name goes first to the file that has it already.
  const isRenamed = ({ name }: Placed) => Number(usableName(name) !== name);
  for (const [at, file] of files.toSorted((a, b) => isRenamed(a) - isRenamed(b)).entries()) {
    const name = usableName(file.name);
    paths.set(file, write(file, name) ?? write(file, `${at}-${name}`)!);
  }
  for (const file of files) write(file, withoutCopyNumber(usableName(file.name)));
  return { paths, realPaths: [...written].map((path) => realpathSync(path)) };
}

function usableName(name: string): string {
  return name.endsWith('.json') ? name : codeNameOf(name);
}

/** One that every system takes, and that leads out of no folder. */
function safeName(name: string): string {
  return [...oneLine(name).replace(/[<>:"/\\|?*]|^\.+/g, '_')].slice(-MOST_NAME_LENGTH).join('');
}
