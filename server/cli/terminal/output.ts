import { printable } from '../../../shared/plain-text.ts';

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}

export function printNotes(notes: readonly string[] = []): void {
  for (const note of notes) console.error(printable(`note: ${note}`));
}
