/** Control characters, those that turn the direction of writing, and those that no XML may hold. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

/** Keeps users' text from steering a terminal or breaking a file. Only the line feed is let through. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '\uFFFD');
}

/** The same on one line, so that it cannot pass for a line of our own. */
export function oneLine(text: string): string {
  return printable(text.replace(/[\t-\r\u0085\u2028\u2029]+/g, ' '));
}

export function shortened(label: string, most: number): string {
  // A character takes two units at most, and the text may be a whole file.
  const characters = [...label.slice(0, 2 * most + 1)];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : label;
}
