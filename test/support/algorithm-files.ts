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
