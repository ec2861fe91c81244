import { LIMITS } from '../../shared/protocol/limits.ts';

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
  Anchor: '⚓',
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
  serial: number,
  taken: (name: string) => boolean,
): Identity {
  const tidy = wish?.replace(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069]/gu, '').trim();
  const [word, emblem] =
    EMBLEMS.find(([word]) => word === tidy?.split(' ')[0]) ?? EMBLEMS[serial % EMBLEMS.length]!;
  const stem = tidy || word;
  let name = stem;
  for (let number = 2; taken(name); number++) {
    name = `${stem.slice(0, LIMITS.nameLength - 1 - String(number).length)} ${number}`;
  }
  return { name, emblem };
}
