export const EMBLEMS = Object.entries({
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

/** An emblem is an emoji, with a number after it if another node in the room has the same one. */
export function emojiOf(emblem: string): string {
  return emblem.replace(/\d+$/, '');
}

/** The room might have made this name up, or it is a number, as the places in a generated graph have. */
export function isMadeUp(name: string): boolean {
  const word = name.replace(/(^| )\d{1,4}$/, '');
  return word === '' || EMBLEMS.some(([known]) => known === word);
}
