import { type Node, parse } from 'acorn';
import { full } from 'acorn-walk';
import { TURNS_PER_LOOK } from '../../model/watchdog.ts';

/** The bundle's name for the watchdog. */
export const WATCHDOG = '$watchdog';

const COUNT_TURN = `if (++${WATCHDOG}.turns % ${TURNS_PER_LOOK} === 0) ${WATCHDOG}.look();`;
const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

/**
 * Makes each loop and each `yield` report to the watchdog, with every line kept in its place. Also
 * gives the lines that use `Math.random`.
 */
export function guard(code: string): { code: string; randomLines: number[] } {
  const insertions: [at: number, text: string][] = [];
  const randomLines: number[] = [];
  // The walk meets inner nodes first, so an outer node's opening goes before theirs.
  const wrap = ({ start, end }: Node, opening: string, closing: string) => {
    insertions.unshift([start, opening]);
    insertions.push([end, closing]);
  };
  full(parse(code, { ecmaVersion: 'latest', locations: true }), (node) => {
    const { line } = node.loc!.start;
    if (LOOP.test(node.type)) wrap((node as { body: Node }).body, `{${COUNT_TURN}`, '}');
    if (node.type === 'YieldExpression' && !node.delegate) {
      if (node.argument) wrap(node.argument, `${WATCHDOG}.at(${line}, (`, '))');
      else insertions.push([node.end, ` ${WATCHDOG}.at(${line})`]);
    }
    if (node.type === 'MemberExpression' && code.slice(node.start, node.end) === 'Math.random') {
      randomLines.push(line);
    }
  });
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, text], n) => code.slice(insertions[n - 1]?.[0], at) + text);
  return { code: pieces.join('') + code.slice(insertions.at(-1)?.[0]), randomLines };
}
