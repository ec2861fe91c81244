import { expect, test } from 'vitest';
import { simCommand } from '../../../server/simulator/command.ts';

test.each([
  ['ring:5', 'ring:5'],
  ['C:\\Übung\\.work\\100% my graph.csv', '"C:\\Übung\\.work\\100% my graph.csv"'],
  ["costs $5, it's said", "'costs $5, it'\\''s said'"],
])('the graph %s is quoted so that it can be pasted', (graph, word) => {
  expect(simCommand({ algorithm: 'room' }, { graph })).toBe(
    `beeproom sim --algorithm room --graph ${word}`,
  );
});
