import { expect, test } from 'vitest';
import { Layout } from '../../../client/dashboard/graph/layout.ts';

const inARow = (count: number) => ({
  nodes: Array.from({ length: count }, (_, at) => ({ name: String(at), emblem: '' })),
  positions: Array.from({ length: count }, (_, at) => [at, 0]),
  links: [],
  clique: false,
});

test('a latecomer is drawn on its seat, beside those who were on the map before', () => {
  const layout = new Layout();
  layout.setGraph(inARow(2));
  layout.setGraph(inARow(3));
  while (layout.relax());
  const metres = layout.places.map(({ x }) => Math.abs(Math.round(x / layout.seated.unitsPerM)));
  expect(metres).toEqual([0, 1, 2]);
});
