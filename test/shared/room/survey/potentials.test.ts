import { expect, test } from 'vitest';
import { solvePotentials } from '../../../../shared/room/survey/fit/potentials.ts';

test('one wrong measurement across a long hall shifts no region', () => {
  const COUNT = 60;
  const nodes = [...Array(COUNT).keys()];
  const differences = nodes.map((node) =>
    nodes
      .filter((other) => other !== node && Math.abs(other - node) <= 4)
      .map((other) => ({ other, by: node - other })),
  );
  differences[0].push({ other: 50, by: 0 });
  differences[50].push({ other: 0, by: 0 });
  const values = solvePotentials(differences);
  expect(values.map((value) => value - values[0])).toEqual(nodes);
});
