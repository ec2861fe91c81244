import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { drawPlot } from '../../../../shared/files/report/plot.ts';

test('a cell lies in its row and column, darker for more, and names stay text', () => {
  const axis = { label: 'node', names: ['<a>', 'b'] };
  const cells = [
    [1, 0, 100],
    [0, 1, 0],
  ] as const;
  const svg = drawPlot({ title: 't', unit: '%', x: axis, y: axis, cells });
  expect(() => new SaxesParser().write(svg).close()).not.toThrow();
  expect(svg).toMatch(/x="430.0" y="44.0".* fill="rgb\(8,58,120\)"><title>&#60;a&#62; to b: 100 %/);
  expect(svg).toMatch(/x="170.0" y="234.0".* fill="rgb\(225,238,250\)"><title>b to &#60;a&#62;: 0/);
});
