import { InputError } from '../../input-error.ts';
import { faultAt } from './draft.ts';
import type { GraphFormat } from './format.ts';
import { readJson } from './json.ts';
import { parsePythonLiteral } from './python-literal.ts';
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
    if (depth < 0) break;
  }
  if (depth !== 0) {
    throw new InputError('The brackets do not match. Is the file whole, and is it one list?');
  }
  return [...items, text.slice(from)].filter(Boolean);
}

const inside = (item: string) => itemsOf(item.slice(1, -1));

const isKey = (item: string) => item.endsWith(':');

const keysAmong = (items: string[]) => items.filter(isKey).map((key) => key.slice(0, -1));

/** A dictionary of neighbours, each in a list, a set or a dictionary of their own. */
function rowsOfDictionary(items: string[]): string[][] {
  const nodes = keysAmong(items);
  const areTuples = nodes.some((node) => node.startsWith('('));
  const withoutWeight = (value: string) =>
    value.startsWith('(') && !areTuples ? inside(value).slice(0, 1) : [value];
  return items.flatMap((item, at) => {
    if (!isKey(item)) return [];
    const node = item.slice(0, -1);
    const list = items[at + 1]?.replace(/^set\(\)$/, '{}') ?? '';
    if (!/^[[({]/.test(list)) {
      throw new InputError(`This dictionary holds no graph: ${node} has no list of neighbours.`);
    }
    const values = inside(list);
    const keys = keysAmong(values);
    return [[node, ...(keys.length > 0 ? keys : values.flatMap(withoutWeight))]];
  });
}

/** Each row is a node, and then its neighbours. */
function rowsIn(text: string): string[][] {
  const lines = text.split('\n').map((content) => (COMMENT.test(content) ? '' : content));
  const whole = lines
    .join('\n')
    .trim()
    .replace(/^\w+\((.*)\)$/s, '$1');
  const listed = '[{'.includes(whole[0]!) ? inside(whole) : undefined;
  if (listed?.some(isKey)) return rowsOfDictionary(listed);
  const rows = listed?.map((item) => [item]) ?? lines.map(itemsOf);
  const lone = rows.findIndex(([, second]) => second?.[0] === '{');
  if (lone >= 0)
    throw faultAt(lone + 1, 'An edge needs two nodes. Save the graph with write_edgelist.');
  if (rows.some((items) => items.length > 1)) {
    return rows.map((items) => items.filter((item, at) => at < 2 || item[0] === '('));
  }
  return rows.map(([item], index) => {
    if (item === undefined) return [];
    if (!/^\(.*\)$/s.test(item)) throw faultAt(index + 1, 'An edge such as (0, 1) is needed.');
    return inside(item).slice(0, 2);
  });
}

const OPENING = /^\s*((\w+\()?[[{]?\s*\([^\n]*,[^\n]*\)|\{\s*(-?\d+|'[^']*'):|\[\s*\{\s*'[^']*':)/;

/** A list of dictionaries, or a dictionary with the keys of a format, and not with the names of nodes. */
const STRUCTURED = /^\s*\[\s*\{|'(nodes|links|edges|elements|edge_index)':\s*(\w+\()?[[{]/;

/** What Python prints: edges such as `(0, 1)`, a list or a dictionary, or lines of nodes such as `(0, 0)`. */
export const python: GraphFormat = {
  name: 'python',
  title: "Python's printed values",
  fits: ({ head }) => OPENING.test(head.replace(/^\s*#.*/gm, '')),
  read(file, draft) {
    const code = file.text.replace(/^\s*#.*/gm, '');
    if (/^\s*\[?\s*\{/.test(code) && STRUCTURED.test(code)) {
      return readJson(parsePythonLiteral(code), file, draft);
    }
    for (const row of rowsIn(file.text)) {
      const [node, ...others] = row.map((name) => draft.node(name.replace(/^(['"])(.*)\1$/, '$2')));
      for (const other of others) draft.edge(node!, other);
    }
  },
};
