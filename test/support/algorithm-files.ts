import { readFileSync } from 'node:fs';
import { scratchFile } from './cli.ts';

/** A TypeScript file whose line 6 is `line`, which each node comes to in slot 3. */
export function algorithmText(line = "node.state = 'mis';", name = 'mine') {
  return `import { BEEP, defineAlgorithm, listenFor, type NodeContext } from 'beeproom';
export default defineAlgorithm({
  name: '${name}',
  *run(node: NodeContext) {
    yield listenFor(3);
    ${line}
    yield BEEP;
  },
});
`;
}

export const algorithmFile = (...text: Parameters<typeof algorithmText>) =>
  scratchFile('mine.ts', algorithmText(...text));

/** A built-in algorithm as a student would hand it in. */
export function asHandIn(name: string): string {
  const source = readFileSync(
    new URL(`../../shared/beeping/algorithms/${name}.ts`, import.meta.url),
    'utf8',
  );
  const constant = /export const (\w+) = defineAlgorithm/.exec(source)[1];
  return source
    .replace(/'\.\.\/model\/\w+\.ts'/g, "'beeproom'")
    .replace(`name: '${name}'`, "name: 'mine'")
    .concat(`export default ${constant};`);
}
