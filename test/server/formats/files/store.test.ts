import { expect, test } from 'vitest';
import { newEntry } from '../../../../server/formats/files/store.ts';

test('a thousand ids of the same millisecond are distinct', () => {
  const ids = Array.from({ length: 1000 }, () => newEntry('2026-01-01T00:00:00.000Z').id);
  expect(new Set(ids).size).toBe(1000);
});

test('ids sort by their time', () => {
  const ids = Array.from({ length: 1000 }, (_, ms) => newEntry(new Date(ms).toISOString()).id);
  expect([...ids].sort()).toEqual(ids);
  expect(ids[7]).toMatch(/^19700101-000000-007[0-9a-f]{4}$/);
});
