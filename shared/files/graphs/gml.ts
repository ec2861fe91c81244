import { InputError } from '../../input-error.ts';
import { faultAtOffset } from '../text/line-fault.ts';
import type { GraphDraft } from './draft.ts';
import type { GraphFormat } from './format.ts';
import { Listing } from './listing.ts';

const TOKEN = /#.*|"[^"]*"|[[\]]|[^\s[\]]+/g;
const ENTITIES: Record<string, string> = { amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" };

function textOf(token: string): string {
  if (token[0] !== '"') return token;
  return token
    .slice(1, -1)
    .replace(/&(?:#(\d{1,6})|(\w+));/g, (entity, code, name) =>
      code
        ? String.fromCodePoint(Number(code))
        : (Object.keys(ENTITIES).includes(name) && ENTITIES[name]) || entity,
    );
}

function read(text: string, draft: GraphDraft): void {
  const listing = new Listing(draft);
  /** The keys of the lists that are open. */
  const path: string[] = [];
  let fields = new Map<string, string>();
  let key: string | undefined;
  let graphs = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token[0] === '#') continue;
    if (token === (key === undefined ? '[' : ']') || (token === ']' && path.length === 0)) {
      throw faultAtOffset(text, index, `The GML is broken: "${token}" is out of place.`);
    }
    const inFirst = graphs === 1 && path[0] === 'graph';
    if (token === ']') {
      const closed = path.pop();
      if (!inFirst || path.length !== 1) continue;
      if (closed === 'edge') listing.edge(fields.get('source'), fields.get('target'));
      if (closed === 'node')
        listing.node(
          fields.get('id'),
          fields.get('label') ?? fields.get('name'),
          fields.get('isgroup') === '1',
        );
      fields = new Map();
    } else if (key === undefined) key = token.toLowerCase();
    else {
      if (token === '[' && path.push(key) === 1 && key === 'graph') graphs++;
      else if (token !== '[' && path.length === 2) fields.set(key, textOf(token));
      else if (inFirst && key === 'directed') draft.directed = token === '1';
      key = undefined;
    }
  }
  if (path.length > 0) throw new InputError(`The GML ends inside "${path.at(-1)} [". Is it whole?`);
  listing.finish(graphs);
}

export const gml: GraphFormat = {
  name: 'gml',
  ending: /\.gml$/,
  fits: ({ head }) => /(^|"[ \t]+)[ \t]*graph\s*\[/m.test(head),
  read: ({ text }, draft) => read(text, draft),
};
