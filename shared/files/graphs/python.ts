import { InputError } from '../../input-error.ts';
import { ATTRIBUTES } from '../tables/table.ts';
import { parseJson } from '../text/lines.ts';
import { readLists } from './adjacency.ts';
import type { GraphFormat } from './format.ts';
import { nameOf, readJson, readPairs } from './json.ts';
import { linesOf } from './numbered.ts';

const STRING = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
/** All that JSON spells otherwise. A key comes first, since it may be a tuple or a number. */
const TOKEN = new RegExp(
  [
    STRING,
    String.raw`(?<key>\([^()]*\)|[-\w.]+)(?=\s*:)`,
    String.raw`(?<set>\{(?:${STRING}|[^{}:'"])+\}|set\(\))`,
    String.raw`[\w.]*\(|\)|,(?=\s*[)\]}])|-?(?:[a-z_]\w*|\d+\.(?!\d))(?<!\de\d*)|(?<=\))[\s;]+(?=[({])`,
  ].join('|'),
  'gi',
);
const WORDS = new Map([
  ['True', 'true'],
  ['False', 'false'],
  ...['None', 'nan', 'inf', '-inf'].map((word) => [word, 'null'] as const),
]);
const ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
]);

function stringOf(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/\\(x\w{2}|u\w{4}|.)/g, (_, code: string) =>
      code.length > 1
        ? String.fromCharCode(Number.parseInt(code.slice(1), 16))
        : (ESCAPES.get(code) ?? code),
    );
}

/** A tuple or a set becomes a list, and `np.int64(3)` its value. */
function asJson(text: string): string {
  const closers: string[] = [];
  function twinOf({ 0: token, groups: { key, set } = {} }: RegExpMatchArray): string {
    if (/^['"]/.test(token)) return JSON.stringify(stringOf(token));
    if (key) return JSON.stringify(key[0] === '(' ? nameOf(parseLiteral(key), () => 'A key') : key);
    if (set) return `[${set === 'set()' ? '' : asJson(set.slice(1, -1))}]`;
    if (token === ')') return closers.pop() ?? token;
    if (token.endsWith('(')) {
      closers.push(token === '(' ? ']' : '');
      return token === '(' ? '[' : '';
    }
    // NumPy prints 1.0 as "1.", and networkx puts only a space between two tuples.
    return /^[\s;]/.test(token) ? ',' : (WORDS.get(token) ?? token.replace(/[,.]$/, ''));
  }
  // `replace` would keep every piece until the end, which takes gigabytes.
  const [blocks, pieces]: [string[], string[]] = [[], []];
  let from = 0;
  for (const match of text.matchAll(TOKEN)) {
    if (pieces.push(text.slice(from, match.index), twinOf(match)) > 10_000)
      blocks.push(pieces.splice(0).join(''));
    from = match.index! + match[0].length;
  }
  return [...blocks, ...pieces, text.slice(from)].join('');
}

function parseLiteral(text: string): unknown {
  const content = parseJson(asJson(text));
  if (content !== undefined) return content;
  throw new InputError(
    'These Python values cannot be read. Are they whole, and one list? Save them with json.dump instead.',
  );
}

const OPENING = /^\s*((\w+\()?[[{]?\s*\([^\n]*,[^\n]*\)|\{\s*(-?\d+|'[^']*'):|\[\s*\{\s*'[^']*':)/;

/** One that holds no quotation mark cannot be part of a string. */
const COMMENT = /^\s*#.*|#[^'"\n]*$/gm;
/** Python puts a comma and a space between tuples. networkx puts one mark between two nodes. */
const TUPLE_NODES = /\)[ \t]+\(|, [^()]*\)[,;]\(/;
const WEIGHT = /(?<=\)[\s,;]+\([^()]*\))[\s,;]+[-+.\de]+$/;

/** The names in a line of one of networkx's lists: a node, and then its neighbours. */
function namesIn(content: string): string[] {
  const tuples = content.replace(ATTRIBUTES, '').replace(WEIGHT, '');
  return (parseLiteral(`[${tuples}]`) as unknown[]).map((tuple) => nameOf(tuple, () => 'A line'));
}

/** What Python prints: a list or a dictionary, edges such as `(0, 1)`, or lines of nodes such as `(0, 0)`. */
export const python: GraphFormat = {
  name: 'python',
  fits: ({ head }) => OPENING.test(head.replace(COMMENT, '')),
  read(file, draft) {
    const code = file.text.replace(COMMENT, '');
    if (!/^\s*\(/.test(code)) return readJson(parseLiteral(code), file, draft);
    const areNodes = TUPLE_NODES.test(code);
    for (const { content } of linesOf(code, /^$/)) {
      if (areNodes) readLists([namesIn(content)], draft);
      else readPairs(parseLiteral(`[${content}]`) as unknown[], draft);
    }
  },
};
