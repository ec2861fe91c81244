import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { manifestPath } from './version.ts';

export const PAGES_FOLDER = join(dirname(manifestPath), 'dist', 'public');

export function readBuilt(file: 'build.txt' | 'playground.html' | 'viewer.js'): Promise<string> {
  return readFile(join(PAGES_FOLDER, file), 'utf8').catch(() => {
    throw new Error('The pages have not been built. Run "npm run build".');
  });
}

/** For a thread or a process, which runs the build even where a test runs the source. */
export function builtScript(path: string): string {
  return join(dirname(manifestPath), 'dist', path);
}
