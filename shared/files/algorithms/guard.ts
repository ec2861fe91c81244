import { type Node, parse } from 'acorn';
import { full } from 'acorn-walk';
import { lastOf } from '../../lists.ts';
import { tooNewCall } from './too-new.ts';

/** The bundle's name for the watchdog. */
const WATCHDOG = '$watchdog';

const OPENING = `function (require, module, ${WATCHDOG}, globalThis) { 'use strict'; var exports = module.exports; `;
const COUNT_TURN = `${WATCHDOG}.turn();`;
const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

/**
 * Turns CommonJS into a function expression of the type `BundleModule`, in which each loop and each
 * `yield` reports to the watchdog. Every line keeps its place. `placeOf` names a line for the notes.
 */
export function guard(
  script: string,
  placeOf: (line: number) => string,
): { code: string; notes: string[] } {
  // A #! line is allowed only at the very start of a script, so it becomes a comment.
  const code = script.replace(/^#!/, '//');
  const insertions: [at: number, text: string][] = [];
  const notes: string[] = [];
  const tooNew = new Map<string, string>();
  const ownMethods = new Set<string>();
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
      notes.push(
        `${placeOf(line)}: Math.random breaks replay, since no seed fixes it. Use node.chance or node.below.`,
      );
    }
    const call = tooNewCall(node, code);
    if (call && !tooNew.has(call.name)) {
      tooNew.set(
        call.name,
        `${placeOf(line)}: Older phones lack ${call.name}(), and would fail here. Use ${call.instead}.`,
      );
    }
    if (node.type === 'MethodDefinition' || node.type === 'Property') {
      ownMethods.add(code.slice(node.key.start, node.key.end));
    }
  });
  for (const [name, note] of tooNew) if (!ownMethods.has(name)) notes.push(note);
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, text], n) => code.slice(insertions[n - 1]?.[0], at) + text);
  const rest = code.slice(lastOf(insertions)?.[0]);
  return { code: `${OPENING}${pieces.join('')}${rest}\n}`, notes };
}
