import { LIMITS } from '../../limits.ts';

const EMBLEMS = Object.entries({
  Fox: '🦊',
  Owl: '🦉',
  Frog: '🐸',
  Bee: '🐝',
  Whale: '🐳',
  Panda: '🐼',
  Tiger: '🐯',
  Crab: '🦀',
  Koala: '🐨',
  Duck: '🦆',
  Turtle: '🐢',
  Lion: '🦁',
  Octopus: '🐙',
  Penguin: '🐧',
  Snail: '🐌',
  Rabbit: '🐰',
  Zebra: '🦓',
  Cactus: '🌵',
  Rocket: '🚀',
  Lemon: '🍋',
  Cherry: '🍒',
  Mushroom: '🍄',
  Guitar: '🎸',
  Tulip: '🌷',
  Balloon: '🎈',
  Dolphin: '🐬',
  Pizza: '🍕',
  Moon: '🌙',
  Crown: '👑',
  Bike: '🚲',
  Camel: '🐫',
});

export interface Identity {
  name: string;
  emblem: string;
}

/** The wished-for name, or else a generated one; numbered if another node has it. */
export function newIdentity(
  wish: string | undefined,
  present: readonly (Identity & { bot: boolean })[],
): Identity {
  const tidy = wish?.replace(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu, '').trim();
  const [word, emblem] =
    EMBLEMS.find(([word]) => word === tidy?.split(' ')[0]) ?? rarestEmblem(present);
  const taken = new Set(present.map(({ name }) => name));
  const stem = tidy || word;
  let name = stem;
  for (let number = 2; taken.has(name); number++) {
    name = `${stem.slice(0, LIMITS.nameLength - 1 - String(number).length)} ${number}`;
  }
  return { name, emblem };
}

/** People look for their emblem and bots do not, so a phone's is the last to be shared. */
function rarestEmblem(present: readonly { emblem: string; bot: boolean }[]) {
  const uses = new Map<string, number>();
  for (const { emblem, bot } of present) {
    uses.set(emblem, (uses.get(emblem) ?? 0) + (bot ? 1 : LIMITS.nodes));
  }
  const usesOf = ([, emblem]: [string, string]) => uses.get(emblem) ?? 0;
  return EMBLEMS.reduce((rarest, entry) => (usesOf(entry) < usesOf(rarest) ? entry : rarest));
}
