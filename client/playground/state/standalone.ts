const IMPORT = /^import (type )?\{([^}]*)\} from '([^']*)';\n/gm;

function namesImportedBy(source: string): string[] {
  return [...source.matchAll(IMPORT)].flatMap(([, type = '', names, path]) =>
    path!.startsWith('./')
      ? []
      : names!.split(',').flatMap((name) => (name.trim() ? type + name.trim() : [])),
  );
}

/**
 * A built-in algorithm's source as a file of one's own, which imports from 'beeproom' alone.
 * `sources` has the text of each file in its folder, by its name without the ending.
 */
export function standaloneSource(name: string, sources: Record<string, string>): string {
  const own = sources[name]!;
  const helpers = [...own.matchAll(/from '\.\/(.*)\.ts'/g)].map(([, file]) => sources[file!]!);
  const blocks = helpers.flatMap((text) =>
    text
      .replace(IMPORT, '')
      .replace(/^export /gm, '')
      .trim()
      .split(/\n\n(?=\S)/),
  );
  // A function can follow its use, and so leave the top of the file to the algorithm.
  const isFunction = (block: string) => /^function/m.test(block);
  const body = own
    .replace(IMPORT, '')
    .replace(/^export const \w+ = defineAlgorithm/m, 'export default defineAlgorithm')
    .replace(`name: '${name}'`, `name: 'my-${name}'`);
  const imported = new Set([own, ...helpers].flatMap(namesImportedBy));
  const parts = [
    `import { ${[...imported].join(', ')} } from 'beeproom';`,
    ...blocks.filter((block) => !isFunction(block)),
    body.trim(),
    ...blocks.filter(isFunction),
  ];
  return `${parts.join('\n\n')}\n`;
}
