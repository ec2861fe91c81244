/** An emblem is an emoji, with a number after it if another node in the room has the same one. */
export function emojiOf(emblem: string): string {
  return emblem.replace(/\d+$/, '');
}
