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
    if (file.split(sep).includes('node_modules')) return isCode || file.endsWith('.json');
    return anyCode === true && (isCode || file.startsWith(ownFolder));
  }
  function whyRefused(file: string, isCode: boolean): string | undefined {
    if (files.includes(file)) return undefined;
    const meant = files.find((own) => own.toLowerCase() === file.toLowerCase());
    if (meant)
      return `The file is called ${basename(meant)}. Spell the import with the same capitals`;
    if (isOpen(file, isCode)) return undefined;
    return `Importing a file that is not the student's own ${NOT_ALLOWED}`;
  }
  return {
    name: 'fence',
    setup({ onLoad }) {
      onLoad({ filter: /./, namespace: 'file' }, ({ path: file, with: attributes }) => {
        const isCode = CODE_FILE.test(file) && attributes.type === undefined;
        const text = whyRefused(file, isCode);
        if (text) return { errors: [{ text }] };
        if (!isCode) return undefined;
        // The bundler would open whatever file such a comment names.
        const contents = readFileSync(file, 'utf8').replace(/[#@] ?(?=sourceMappingURL=)/g, '');
        return { contents, loader: 'default' };
      });
    },
  };
}
