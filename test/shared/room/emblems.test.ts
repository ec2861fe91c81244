import { expect, test } from 'vitest';
import { emojiOf } from '../../../shared/protocol/emblem.ts';
import { newIdentity } from '../../../shared/room/devices/names.ts';

test('the first hundred phones each have a picture and a word of their own', () => {
  const phones = [];
  while (phones.length < 100) phones.push({ ...newIdentity(undefined, phones), bot: false });
  expect(new Set(phones.map(({ emblem }) => emojiOf(emblem))).size).toBe(100);
  expect(phones.filter(({ name }) => /\d/.test(name))).toEqual([]);
});
