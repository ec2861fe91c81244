import { isScheduleWord } from '../../beeping/model/schedule.ts';
import { LIMITS } from '../../limits.ts';
import { oneLine } from '../../plain-text.ts';
import { EMBLEMS, emojiOf } from '../../protocol/emblem.ts';
import type { Identity } from '../../protocol/node-events.ts';

/** The wished-for name, or else a generated one; numbered if another node has it. So is the emblem. */
export function newIdentity(
  wish: string | undefined,
  present: readonly (Identity & { bot: boolean })[],
  /** `listed`: nodes that a run still lists, though they may have left. Only a wish gets such a name. */
  { listed = [] as readonly string[], bot = true } = {},
): Identity {
  const tidy = tidied(wish ?? '');
  const [word, emoji] =
    EMBLEMS.find(([word]) => word === tidy.split(' ')[0]) ?? rarestEmoji(present);
  const taken = new Set([
    ...present.map(({ name }) => name),
    ...listed.filter((name) => name !== tidy),
  ]);
  // In a schedule these words pick other nodes. A bot bears the name of its place in the host's graph.
  if (!bot && isScheduleWord(tidy)) taken.add(tidy);
  const stem = tidy || word;
  let name = stem;
  for (let number = 2; taken.has(name); number++) {
    name = `${tidied(stem.slice(0, LIMITS.nameLength - 1 - String(number).length))} ${number}`;
  }

  // There are more phones than emoji that are easy to tell apart.
  const shown = new Set(present.map(({ emblem }) => emblem));
  let emblem = emoji;
  for (let number = 2; shown.has(emblem); number++) emblem = `${emoji}${number}`;
  return { name, emblem };
}

/** Empty if nothing of it would show, or if an address would take it for a folder, as it does `..`. */
function tidied(wish: string): string {
  const name = oneLine(wish).replaceAll('\uFFFD', '').trim();
  return /^[.\s\p{Default_Ignorable_Code_Point}]*$/u.test(name) ? '' : name;
}

/** People look for their emoji and bots do not, so a phone's is the last to be shared. */
function rarestEmoji(present: readonly { emblem: string; bot: boolean }[]) {
  const uses = new Map<string, number>();
  for (const { emblem, bot } of present) {
    const emoji = emojiOf(emblem);
    uses.set(emoji, (uses.get(emoji) ?? 0) + (bot ? 1 : LIMITS.nodes));
  }
  const usesOf = ([, emoji]: [string, string]) => uses.get(emoji) ?? 0;
  return EMBLEMS.reduce((rarest, entry) => (usesOf(entry) < usesOf(rarest) ? entry : rarest));
}
