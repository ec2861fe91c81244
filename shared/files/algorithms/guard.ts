import { type AnyNode, type Node, parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { Insertions } from './insertions.ts';
import { tooNewCall } from './too-new.ts';

/** The bundle's name for the watchdog. */
const WATCHDOG = '$watchdog';

const OPENING = `function (require, module, ${WATCHDOG}, globalThis) { 'use strict'; var exports = module.exports; `;
const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

/**
 * Turns CommonJS into a function expression of the type `BundleModule`, in which each loop, `yield`
 * and `throw` reports to the watchdog. Every line keeps its place. `placeOf` names a line for the notes.
 */
export function guard(
  script: string,
  placeOf: (line: number) => string,
): { code: string; notes: string[] } {
  // A #! line is allowed only at the very start of a script, so it becomes a comment.
  const code = script.replace(/^#!/, '//');
  const insertions = new Insertions();
  const notes: string[] = [];
  const tooNew = new Map<string, string>();
  const ownMethods = new Set<string>();
  fullAncestor(parse(code, { ecmaVersion: 'latest', locations: true }), (node, _, ancestors) => {
    const { line } = node.loc!.start;
    watch(node, ancestors, insertions);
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
  return { code: `${OPENING}${insertions.into(code)}\n}`, notes };
}

function watch(node: AnyNode, ancestors: readonly AnyNode[], insertions: Insertions): void {
  const { line } = node.loc!.start;
  if (LOOP.test(node.type)) {
    insertions.wrap((node as { body: Node }).body, `{${WATCHDOG}.countTurn($entered);`, '}');
    // A label must stay right before its loop.
    let outermost = ancestors.length - 1;
    while (ancestors[outermost - 1]?.type === 'LabeledStatement') outermost--;
    insertions.wrap(ancestors[outermost]!, `{const $entered = ${WATCHDOG}.enter();`, '}');
  } else if (
    node.type === 'ThrowStatement' ||
    (node.type === 'YieldExpression' && !node.delegate)
  ) {
    if (node.argument) insertions.wrap(node.argument, ` ${WATCHDOG}.atLine(${line}, (`, '))');
    else insertions.add(node.end, ` ${WATCHDOG}.atLine(${line})`);
  } else if (node.type === 'AssignmentExpression' && node.left.type === 'MemberExpression') {
    const { property } = node.left;
    if (property.type !== 'Identifier' || !['state', 'output'].includes(property.name)) return;
    insertions.wrap(node.right, `${WATCHDOG}.sets(${line}, ${property.name === 'state'}, (`, '))');
  }
}
