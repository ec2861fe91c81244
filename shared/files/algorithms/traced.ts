import { type AnyNode, type Pattern, parse } from 'acorn';
import { ancestor } from 'acorn-walk';
import { Insertions } from './insertions.ts';

/**
 * Takes a guarded bundle, and gives an expression for the `module` of `TracedCode`. Each `yield`
 * then hands over its line and a way to read its variables. That is too slow for a run.
 */
export function traced(bundle: string): string {
  const code = `($trace) => ${bundle}`;
  const insertions = new Insertions();
  ancestor(parse(code, { ecmaVersion: 'latest', locations: true }), {
    YieldExpression({ delegate, argument, loc }, _, ancestors) {
      if (delegate) return;
      const readers = variablesAround(ancestors).map((name) => `${name}: () => ${name}`);
      insertions.add(argument!.start, `$trace(${loc!.start.line}, { ${readers.join(', ')} }) ?? `);
    },
  });
  return insertions.into(code);
}

/** From the outermost function of the file inwards. The top level is mostly constants and imports. */
function variablesAround(ancestors: readonly AnyNode[]): string[] {
  const [, , outermost] = ancestors.filter((node) => 'params' in node);
  const names = ancestors.slice(ancestors.indexOf(outermost!)).flatMap(declaredBy).flatMap(namesIn);
  return [...new Set(names)].filter((name) => !name.startsWith('$'));
}

function declaredBy(scope: AnyNode): Pattern[] {
  if ('params' in scope) return scope.params;
  return statementsOf(scope).flatMap((statement) =>
    statement?.type === 'VariableDeclaration' ? statement.declarations.map(({ id }) => id) : [],
  );
}

function statementsOf(scope: AnyNode): (AnyNode | null | undefined)[] {
  switch (scope.type) {
    case 'BlockStatement':
      return scope.body;
    case 'SwitchCase':
      return scope.consequent;
    case 'ForStatement':
      return [scope.init];
    case 'ForOfStatement':
    case 'ForInStatement':
      return [scope.left];
    default:
      return [];
  }
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => namesIn('value' in one ? one.value : one));
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}
