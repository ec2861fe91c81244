import { SaxesParser } from 'saxes';
import { InputError } from '../../input-error.ts';
import { faultAt } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';
import { Listing } from './listing.ts';

type Attributes = Record<string, string | undefined>;

interface OpenNode {
  id?: string;
  label?: string;
  isGroup: boolean;
}

const withoutPrefix = (name: string) => name.slice(name.indexOf(':') + 1);

const holdsText = (name: string) => name.endsWith('data') || name.endsWith('NodeLabel');

/** Streams the elements, since a tree of a million edges would not fit. `close` gets a label's text. */
function walk(
  text: string,
  open: (tag: string, attributes: Attributes) => void,
  close: (tag: string, attributes: Attributes, content: string) => void,
): void {
  const parser = new SaxesParser();
  let content: string | undefined;
  const gather = (more: string) => {
    if (content !== undefined) content += more;
  };
  parser.on('error', ({ message }) => {
    // An entity of HTML stays as it is written.
    if (/undefined entity/.test(message)) return;
    throw faultAt(
      parser.line,
      'The XML is broken here. Is the file whole, and is every tag closed?',
    );
  });
  parser.on('text', gather);
  parser.on('cdata', gather);
  parser.on('opentag', ({ name, attributes }) => {
    // yEd puts elements inside a label, after its text.
    if (holdsText(name)) content = '';
    open(withoutPrefix(name), attributes);
  });
  parser.on('closetag', ({ name, attributes }) => {
    close(withoutPrefix(name), attributes, content?.trim() ?? '');
    if (holdsText(name)) content = undefined;
  });
  parser.write(text.trimStart()).close();
}

/** GraphML and GEXF differ in where a label stands, and agree in the rest. */
function readXml(text: string, draft: GraphDraft): void {
  draft.expect(text.match(/<node\s/g)?.length ?? 0, 0);
  const listing = new Listing(draft);
  const nodes: OpenNode[] = [];
  let [graphs, depth] = [0, 0];
  let labelKey: string | undefined;
  walk(
    text,
    (tag, attributes) => {
      const isLabel = /^(label|name)$/i.test(attributes['attr.name'] ?? '');
      if (tag === 'key' && isLabel && !/edge|graph/.test(attributes.for ?? ''))
        labelKey ??= attributes.id;
      if (tag === 'graph' && depth++ === 0) graphs++;
      if (graphs !== 1) return;
      const { id, label, source, target, directed, type, edgedefault, defaultedgetype } =
        attributes;
      if (tag === 'hyperedge') {
        throw new InputError('The graph has hyperedges. Replace them with edges between pairs.');
      }
      if (tag === 'node') nodes.push({ id, label, isGroup: 'yfiles.foldertype' in attributes });
      if (tag === 'edge') listing.edge(source, target);
      if (directed === 'true' || [type, edgedefault, defaultedgetype].includes('directed'))
        draft.directed = true;
    },
    (tag, { key }, content) => {
      if (tag === 'graph') depth--;
      const node = nodes.at(-1);
      if (!node) return;
      if (tag === 'data' && key === labelKey && content) node.label = content;
      if (tag === 'NodeLabel') node.label ||= content;
      if (tag !== 'node') return;
      listing.node(node.id, node.label, node.isGroup);
      nodes.pop();
    },
  );
  if (graphs === 0) throw new InputError('This XML has no <graph>. Save it as GraphML or GEXF.');
  listing.finish(graphs);
}

export const gexf: GraphFormat = {
  name: 'gexf',
  ending: /\.gexf$/,
  fits: ({ head }) => /^\s*</.test(head) && /<gexf\b/.test(head),
  read: ({ text }, draft) => readXml(text, draft),
};

export const graphml: GraphFormat = {
  ...gexf,
  name: 'graphml',
  ending: /\.(graphml|xml)$/,
  fits: ({ head }) => /^\s*<(\?xml|!|graphml)/i.test(head),
};
