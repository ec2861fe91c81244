import { InputError } from '../../shared/input-error.ts';
import type { Algorithm } from '../../shared/model/algorithm.ts';

const SIZE_PLACEHOLDER = /(?<=^\s*[a-zA-Z]{2,}\s*:[^/\\]*)N/g;

/** Whether a generator leaves its size open, as `gnp:N,0.5` does. */
export function takesSize(graph: string): boolean {
  return graph.search(SIZE_PLACEHOLDER) >= 0;
}

export function withSize(graph: string, size: number): string {
  return graph.replace(SIZE_PLACEHOLDER, String(size));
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
    `None of these algorithms has a parameter "${name}". They have: ${[...known].join(', ') || 'none'}.`,
  );
}
