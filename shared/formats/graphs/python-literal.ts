import { InputError } from '../../input-error.ts';
import { parseJson } from '../files/lines.ts';

const TOKEN = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|[\w.]+\(|[-+\w.]+|\S/g;
const WORDS = new Map([
  ['True', 'true'],
  ['False', 'false'],
  ['None', 'null'],
  ['nan', 'null'],
  ['inf', 'null'],
  ['-inf', 'null'],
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

/** What Python has printed, as its JSON twin. A tuple becomes a list, and `np.int64(3)` its value. */
export function parsePythonLiteral(text: string): unknown {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const closers: string[] = [];
  const translated = tokens.map((token, at) => {
    const next = tokens[at + 1];
    if (/^['"]./.test(token)) return JSON.stringify(stringOf(token));
    if (token === ')') return closers.pop() ?? token;
    if (token.endsWith('(')) {
      closers.push(token === '(' ? ']' : '');
      return token === '(' ? '[' : '';
    }
    if (token === ',' && next && ')]}'.includes(next)) return '';
    if (next === ':') return JSON.stringify(token);
    // NumPy prints 1.0 as "1.".
    return WORDS.get(token) ?? token.replace(/^(-?\d+)\.$/, '$1');
  });
  const content = parseJson(translated.join(''));
  if (content !== undefined) return content;
  throw new InputError(
    'These Python values cannot be read. Are they whole? Save them with json.dump instead.',
  );
}
