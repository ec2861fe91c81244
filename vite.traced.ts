import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Plugin } from 'vite';
import { standaloneSource } from './client/playground/state/standalone.ts';
import { bundleText } from './client/playground/worker/bundle-text.ts';
import { algorithms } from './shared/beeping/algorithms/registry.ts';
import { traced } from './shared/files/algorithms/traced.ts';

const MODULE = 'virtual:traced-built-ins';
const FOLDER = new URL('shared/beeping/algorithms/', import.meta.url);

function moduleText(): string {
  const sources = Object.fromEntries(
    readdirSync(FOLDER).map((file) => [
      basename(file, '.ts'),
      readFileSync(new URL(file, FOLDER), 'utf8'),
    ]),
  );
  const entries = algorithms.map(({ name }) => {
    const [file, text] = [`${name}.ts`, standaloneSource(name, sources)];
    const { code, places } = bundleText(text, file);
    const data = JSON.stringify({ source: { file, hash: name, places }, texts: { [file]: text } });
    return `'${name}': { ...${data}, module: ${traced(code)} }`;
  });
  return `export default { ${entries.join(',\n')} };`;
}

/** The built-in algorithms as `TracedCode`, so that a page can look into a node with no compiler and no eval. */
export function tracedBuiltIns(): Plugin {
  return {
    name: 'traced-built-ins',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? moduleText() : undefined),
  };
}
