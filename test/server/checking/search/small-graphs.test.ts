import { expect, test } from 'vitest';
import { graphsUpTo } from '../../../../server/checking/search/small-graphs.ts';

test('there is one graph of each shape, as counted in OEIS A000088', () => {
  const graphs = graphsUpTo(5);
  const countOf = (nodes) => graphs.filter(({ nodeCount }) => nodeCount === nodes).length;
  expect([1, 2, 3, 4, 5].map(countOf)).toEqual([1, 2, 4, 11, 34]);
});
