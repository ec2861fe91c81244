import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError } from '../../../shared/input-error.ts';
import { faultAt, type GraphDraft } from './draft.ts';

/** Every element is parsed as a list of these, with its attributes under `$`. */
type Element = { $?: Record<string, string>; '#text'?: string } & {
  [Tag in 'graphml' | 'key' | 'graph' | 'node' | 'edge' | 'hyperedge' | 'data']?: Element[];
};

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  attributesGroupName: '$',
  removeNSPrefix: true,
  parseTagValue: false,
  alwaysCreateTextNode: true,
  htmlEntities: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
});

function parseXml(text: string): Element {
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true) throw faultAt(verdict.err.line, `The XML is broken. ${verdict.err.msg}`);
  try {
    return parser.parse(text);
  } catch (error) {
    throw new InputError(`The XML cannot be read. ${(error as Error).message}`);
  }
}

function withNested(graph: Element): Element[] {
  return [graph, ...(graph.node ?? []).flatMap((node) => node.graph ?? []).flatMap(withNested)];
}

export function readGraphml(text: string, draft: GraphDraft): void {
  const root = parseXml(text).graphml?.[0];
  const [first, ...others] = root?.graph ?? [];
  if (!first) throw new InputError('This XML has no <graph> in a <graphml>. Save it as GraphML.');
  if (others.length > 0) draft.notes.push('Only the first graph of the file was read.');
  const labelKey = root?.key?.find(
    ({ $ }) =>
      $?.for !== 'edge' && $?.for !== 'graph' && /^(label|name)$/i.test($?.['attr.name'] ?? ''),
  )?.$?.id;

  const graphs = withNested(first);
  if (graphs.some((graph) => graph.hyperedge)) {
    throw new InputError('The graph has hyperedges. Replace them with edges between pairs.');
  }
  for (const [index, { $, data }] of graphs.flatMap((graph) => graph.node ?? []).entries()) {
    if (!$?.id) throw new InputError(`<node> number ${index + 1} has no id.`);
    if (draft.has($.id)) throw new InputError(`Two nodes have the id "${$.id}".`);
    draft.node($.id, data?.find((datum) => datum.$?.key === labelKey)?.['#text']);
  }
  draft.directed = first.$?.edgedefault === 'directed';
  for (const [index, { $ }] of graphs.flatMap((graph) => graph.edge ?? []).entries()) {
    const end = (id = '') => {
      if (draft.has(id)) return draft.node(id);
      throw new InputError(`<edge> number ${index + 1} names "${id}", which is no node's id.`);
    };
    if ($?.directed === 'true') draft.directed = true;
    draft.edge(end($?.source), end($?.target));
  }
}
