import { emojiOf } from '../../shared/protocol/emblem.ts';
import { shownName } from './names.ts';

/** Unicode will never assign this, so every font draws it as a box. */
const NO_CHARACTER = '\u{10FFFD}';
const SIZE_PX = 24;

const drawable = new Map<string, boolean>();

/** An emoji that is missing is drawn like any missing character: as wide, and in the text's colour. */
function canDraw(emoji: string): boolean {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: SIZE_PX,
    height: SIZE_PX,
  });
  const context = canvas.getContext('2d');
  if (!context) return true;
  context.font = `${SIZE_PX}px system-ui, sans-serif`;
  if (context.measureText(emoji).width !== context.measureText(NO_CHARACTER).width) return true;
  context.fillText(emoji, 0, 0.9 * SIZE_PX);
  const { data } = context.getImageData(0, 0, SIZE_PX, SIZE_PX);
  return data.some((value, at) => at % 4 !== 3 && value > 64);
}

/** The first letters of two words, or of one: "F2" for Fox 2, "Fo" for Fox. */
function initialsOf(name: string): string {
  const [first = [], second] = name.split(/\s+/).map((word) => [...word]);
  const rest = second && /^\d+$/.test(second.join('')) ? second.join('') : second?.[0];
  return (first[0] ?? '') + (rest ?? first[1] ?? '');
}

/** A node's emoji, or its initials on a machine with no font for that. */
export function emblemOf({ name, emblem }: { name: string; emblem: string }): string {
  const emoji = emojiOf(emblem);
  if (!drawable.has(emoji)) drawable.set(emoji, canDraw(emoji));
  return drawable.get(emoji) ? emblem : initialsOf(shownName(name));
}
