import { isGraphSpec } from '../../shared/beeping/graph/generators.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { MIS } from '../../shared/beeping/model/problem.ts';
import { suggest } from '../../shared/files/text/suggest.ts';
import { InputError } from '../../shared/input-error.ts';

/** Whether a generator leaves its size open, as `gnp:N,0.5` does. */
export function takesSize(graph: string): boolean {
  return withSize(graph, 1) !== graph;
}

export function withSize(graph: string, size: number): string {
  return isGraphSpec(graph) ? graph.replace(/(?<=:.*)N/g, String(size)) : graph;
}

/** Of the parameters given to several algorithms, those that this one has. */
export function parametersFor<Value>({ parameters }: Algorithm, set: Record<string, Value>) {
  return Object.fromEntries(
    Object.entries(set).filter(([name]) => Object.hasOwn(parameters, name)),
  );
}

export function requireParameter(chosen: readonly Algorithm[], name: string): void {
  const known = new Set(chosen.flatMap(({ parameters }) => Object.keys(parameters)));
  if (known.has(name)) return;
  throw new InputError(
    `None of these algorithms has a parameter "${name}". ${known.size > 0 ? suggest(name, [...known]) : 'They have none.'}`,
  );
}

/** What these algorithms reach, as in "a stable MIS". */
export function goalOf(chosen: readonly Algorithm[]): string {
  const titles = new Set(chosen.map(({ problem = MIS }) => problem.title));
  return titles.size === 1 ? [...titles][0]! : 'solution';
}
