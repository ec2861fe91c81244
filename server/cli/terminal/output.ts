/** Keeps users' text from steering the terminal: control characters but the line feed become U+FFFD. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}

export function printNotes(notes: readonly string[] = []): void {
  for (const note of notes) console.error(printable(`note: ${note}`));
}
