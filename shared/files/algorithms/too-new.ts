import type { AnyNode } from 'acorn';

// Node has these, and the oldest phones that the pages run on, with Safari 15.0 or Chrome 90, do not.
const METHODS = new Map([
  ['at', 'list[list.length - 1] for the last item'],
  ['findLast', '[...list].reverse().find'],
  ['findLastIndex', 'a loop'],
  ['toReversed', '[...list].reverse()'],
  ['toSorted', '[...list].sort()'],
  ['toSpliced', 'splice on a copy'],
  ['with', 'a copy'],
  ...['union', 'intersection', 'difference', 'symmetricDifference'].map(bySpreading),
  ...['isSubsetOf', 'isSupersetOf', 'isDisjointFrom'].map(bySpreading),
]);
const FUNCTIONS = new Map([
  ['structuredClone', 'a copy with { ...object } or [...list]'],
  ['Object.hasOwn', 'the operator "in"'],
  ['Object.groupBy', 'a loop'],
  ['Map.groupBy', 'a loop'],
  ['Iterator.from', 'a list'],
]);

function bySpreading(method: string): [string, string] {
  return [method, 'the methods of the list [...set]'];
}

/** If this is a call of something that an older phone lacks: its name, and what to use instead. */
export function tooNewCall(
  node: AnyNode,
  code: string,
): { name: string; instead: string } | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const { callee } = node;
  const isMethod = callee.type === 'MemberExpression' && !callee.computed;
  const whole = code.slice(callee.start, callee.end);
  const name =
    isMethod && !FUNCTIONS.has(whole) ? code.slice(callee.property.start, callee.end) : whole;
  const instead = name === whole ? FUNCTIONS.get(name) : METHODS.get(name);
  return instead ? { name, instead } : undefined;
}
