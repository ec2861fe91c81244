import { readFileSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import type { Plugin } from 'esbuild';
import { CODE_FILE } from './file-names.ts';
import { realPathOf } from './file-tree.ts';
import { NOT_ALLOWED } from './result.ts';

/** What a hand-in may import, beside installed packages. */
export interface Fence {
  /** By their real paths. */
  files: readonly string[];
  /** For a file that the user has named: also code from anywhere, and data from its own folder. */
  anyCode?: boolean;
}

/** Bundling reads files, so it is confined too. This refuses an import before its file is opened. */
export function fenceFor(path: string, { files, anyCode }: Fence): Plugin {
  const ownFolder = dirname(realPathOf(path)) + sep;
  function isOpen(file: string, isCode: boolean): boolean {
    if (files.includes(file)) return true;
    if (file.split(sep).includes('node_modules')) return isCode || file.endsWith('.json');
    return anyCode === true && (isCode || file.startsWith(ownFolder));
  }
  return {
    name: 'fence',
    setup({ onLoad }) {
      onLoad({ filter: /./, namespace: 'file' }, ({ path: file, with: attributes }) => {
        const isCode = CODE_FILE.test(file) && attributes.type === undefined;
        const misspelled = files.find(
          (own) => own !== file && own.toLowerCase() === file.toLowerCase(),
        );
        if (misspelled && !files.includes(file)) {
          return {
            errors: [
              {
                text: `The file is called ${basename(misspelled)}. Spell the import with the same capitals`,
              },
            ],
          };
        }
        if (!isOpen(file, isCode)) {
          return {
            errors: [{ text: `Importing a file that is not the student's own ${NOT_ALLOWED}` }],
          };
        }
        if (!isCode) return undefined;
        // The bundler would open whatever file such a comment names.
        const contents = readFileSync(file, 'utf8').replace(/[#@] ?(?=sourceMappingURL=)/g, '');
        return { contents, loader: 'default' };
      });
    },
  };
}
