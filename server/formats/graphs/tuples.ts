import { faultAt } from './draft.ts';
import type { GraphFormat } from './format.ts';
import { COMMENT } from './rows.ts';

const TOKEN = /'[^'\n]*'|"[^"\n]*"|[()[\]{}]|[\s,;]+/g;

/** Splits at commas and spaces that stand outside all brackets and quotation marks. */
function itemsOf(text: string): string[] {
  const items: string[] = [];
  let [depth, from] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (depth === 0 && !`'"`.includes(token[0]!)) {
      items.push(text.slice(from, index));
      from = index + token.length;
    }
  }
  return [...items, text.slice(from)].filter(Boolean);
}

const inside = (item: string) => itemsOf(item.slice(1, -1));

/** What Python prints: edges such as `(0, 1)`, a list of them, or an edge list of nodes such as `(0, 0)`. */
export const tuples: GraphFormat = {
  name: 'tuples',
  title: "Python's tuples",
  fits: ({ head }) => /^\s*(\w+\()?[[{]?\s*\([^\n]*,[^\n]*\)/.test(head.replace(/^\s*#.*/gm, '')),
  read({ text }, draft) {
    const lines = text.split('\n').map((content) => (COMMENT.test(content) ? '' : content));
    const whole = lines
      .join('\n')
      .trim()
      .replace(/^\w+\((.*)\)$/s, '$1');
    const rows = '[{'.includes(whole[0]!)
      ? inside(whole).map((item) => [item])
      : lines.map(itemsOf);
    const wrapped = rows.every((items) => items.length <= 1);
    for (const [index, items] of rows.entries()) {
      if (items.length === 0) continue;
      if (wrapped && !/^\(.*\)$/s.test(items[0]!))
        throw faultAt(index + 1, 'An edge such as (0, 1) is needed.');
      const [a, b, third] = wrapped ? inside(items[0]!) : items;
      if (a === undefined || (!wrapped && third?.[0] === '('))
        throw faultAt(index + 1, 'Put one edge on each line.');
      const [from, to] = [a, b].map((name) =>
        name === undefined ? undefined : draft.node(name.replace(/^(['"])(.*)\1$/, '$2')),
      );
      if (to !== undefined) draft.edge(from!, to);
    }
  },
};
