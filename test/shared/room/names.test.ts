import { expect, test } from 'vitest';
import { emojiOf } from '../../../shared/protocol/emblem.ts';
import { newIdentity } from '../../../shared/room/devices/names.ts';

function arrive(present, count: number, bot: boolean) {
  for (let made = 0; made < count; made++) {
    present.push({ ...newIdentity(undefined, present), bot });
  }
  return present;
}

test("no number of bots makes one of them take a phone's emblem", () => {
  const room = arrive(arrive([], 3, false), 100, true);
  const ofPhones = room.slice(0, 3).map(({ emblem }) => emblem);
  expect(room.filter(({ emblem }) => ofPhones.includes(emojiOf(emblem)))).toHaveLength(3);
  expect(new Set(room.map(({ name }) => name)).size).toBe(103);
});

test('an emblem is free again once its owner has left', () => {
  const [first, gone, third] = arrive([], 3, false);
  expect(newIdentity('Ada', [first, third])).toEqual({ name: 'Ada', emblem: gone.emblem });
});

test('the first hundred phones each have a picture and a word of their own', () => {
  const phones = arrive([], 100, false);
  expect(new Set(phones.map(({ emblem }) => emojiOf(emblem))).size).toBe(100);
  expect(phones.filter(({ name }) => /\d/.test(name))).toEqual([]);
});

test('no two nodes of a full hall show the same emblem, even if they wish for one name', () => {
  const room = arrive([], 256, false);
  room.push(newIdentity('Fox', room));
  expect(new Set(room.map(({ emblem }) => emblem)).size).toBe(257);
  expect(room[100]).toMatchObject({ name: 'Fox 2', emblem: '🦊2' });
});

test.each(['.', '..', ' .. ', '\u200B', '\uFFFF'])('the wish %j gets a name that works', (wish) => {
  expect(newIdentity(wish, []).name).toBe('Fox');
});

test('a name keeps nothing that breaks a file or an address, even where it is cut short', () => {
  expect(newIdentity('A\uFFFFda\u202E', []).name).toBe('Ada');
  const first = { ...newIdentity(`a${'🦊'.repeat(19)}b`, []), bot: false };
  expect(newIdentity(first.name, [first]).name).toBe(`a${'🦊'.repeat(18)} 2`);
});

test('a name that a run still lists is given only to one who asks for it', () => {
  expect(newIdentity(undefined, [], { listed: ['Fox'] }).name).toBe('Fox 2');
  expect(newIdentity('Fox', [], { listed: ['Fox'] }).name).toBe('Fox');
});

test.each(['member', ' 50% '])('a phone cannot take %j, which a schedule uses', (wish) => {
  expect(newIdentity(wish, [], { bot: false }).name).toBe(`${wish.trim()} 2`);
});
