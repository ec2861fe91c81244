import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { linePlot, type Series } from '../../../shared/plot/line-plot.ts';

const plot = (...series: Series[]) =>
  linePlot({ title: 'a & b', x: { label: 'n', log: true }, y: { label: 'slots' }, series });

test('decades are evenly spaced, and points that cannot be shown are left out', () => {
  const svg = plot({
    label: 'a',
    points: [
      [0, 1],
      [1, 0],
      [10, 3],
      [50, Number.NaN],
      [100, 6],
    ],
  });
  expect(svg).toContain('points="70,400 335,222 600,44"');
});

test('a label stays text, and an empty plot is still a document', () => {
  const svg = plot({ label: '<script>\u0000', points: [] });
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).not.toMatch(/<script|NaN/);
});
