import { signal } from '@preact/signals';
import { isMadeUp } from '../../shared/protocol/emblem.ts';

export const hidesTypedNames = signal(false);

/** Every name of a node goes through this on its way to the screen. */
export function shownName(name: string): string {
  return hidesTypedNames.value && !isMadeUp(name) ? 'Guest' : name;
}

/** A sentence of the server's may name these nodes, and quote what their pages have said. */
export function shownText(text: string, names: readonly string[]): string {
  if (!hidesTypedNames.value) return text;
  const longestFirst = [...names].sort((a, b) => b.length - a.length);
  const unquoted = text.replace(/".*"/, '"…"');
  return longestFirst.reduce((said, name) => said.split(name).join(shownName(name)), unquoted);
}
