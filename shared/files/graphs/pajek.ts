import { faultAt } from '../text/line-fault.ts';
import type { GraphFormat } from './format.ts';
import { linesOf, nodeIndex, wholeNumber, wordsOf } from './numbered.ts';

/** A project file holds these beside its networks. Each has a `*Vertices` line of its own. */
const OTHER_OBJECTS = ['partition', 'vector', 'permutation', 'cluster', 'hierarchy'];

export const pajek: GraphFormat = {
  name: 'pajek',
  ending: /\.paj$/,
  fits: ({ head }) => /^[ \t]*\*vertices\s/im.test(head),
  read({ text }, draft) {
    let section = '';
    let isInNetwork = true;
    let nodes: number | undefined;
    let [firstMode, row] = [0, 0];
    for (const { line, content } of linesOf(text, /^[%#]|^\/\*/)) {
      const words = wordsOf(content);
      const node = (word?: string) => nodeIndex(word, line, nodes!);
      if (words[0]![0] === '*') {
        section = words[0]!.slice(1);
        row = 0;
        if (section === 'network') isInNetwork = true;
        if (OTHER_OBJECTS.includes(section)) isInNetwork = false;
        if (section.startsWith('arcs')) draft.directed = true;
        if (section !== 'vertices') continue;
        // Only the first network of a project is read.
        if (nodes !== undefined)
          return void draft.notes.push(`The file was read up to line ${line}.`);
        if (!isInNetwork) continue;
        nodes = wholeNumber(words[1], line);
        firstMode = Number(words[2] ?? 0);
        draft.numberNodes(nodes, 0);
      } else if (!isInNetwork) continue;
      else if (nodes === undefined) throw faultAt(line, 'Pajek starts with "*Vertices NODES".');
      else if (section === 'vertices') {
        const [, quoted, bare] = /^\S+\s+(?:"([^"]*)"|(\S+))/.exec(content) ?? [];
        draft.node(String(node(words[0]) + 1), quoted ?? bare);
      } else if (section === 'edges' || section === 'arcs')
        draft.edge(node(words[0]), node(words[1]));
      else if (section === 'edgeslist' || section === 'arcslist') {
        for (const word of words.slice(1)) draft.edge(node(words[0]), node(word.replace('-', '')));
      } else if (section === 'matrix') {
        if (words.length !== nodes - firstMode)
          throw faultAt(line, `The row must have ${nodes - firstMode} numbers.`);
        const from = node(String(++row));
        for (const [column, word] of words.entries())
          if (Number(word) !== 0) draft.edge(from, firstMode + column);
      } else
        throw faultAt(
          line,
          `The section *${section} is not read. Keep the vertices, edges and arcs.`,
        );
    }
  },
};
