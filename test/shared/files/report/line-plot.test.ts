import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { linePlot, type Series } from '../../../../shared/files/report/line-plot.ts';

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
  expect(() => new SaxesParser().write(svg).close()).not.toThrow();
  expect(svg).not.toMatch(/<script|NaN/);
});

test('an error bar spans its interval, and widens the axis', () => {
  expect(plot({ label: 'a', points: [[1, 3, 0, 6]] })).toContain('M66 400h8m-4 0V44m-4 0h8');
});

test('a short logarithmic axis has ticks between the decades', () => {
  const svg = plot({ label: 'a', points: [16, 256].map((n) => [n, 1]) });
  const ticks = [...svg.matchAll(/y="418" text-anchor="middle">(\d+)/g)].map(([, tick]) => tick);
  expect(ticks.join()).toBe('10,20,50,100,200,500');
});

test('a legend that outgrows the plot says how much it leaves out', () => {
  const svg = plot(...Array.from({ length: 30 }, () => ({ label: 'a', points: [] })));
  expect(svg).toContain('and 12 more');
});

test('a line that runs along an earlier one lets it show through', () => {
  const line = (...heights) => ({ label: 'a', points: heights.map((y, at) => [at + 1, y]) });
  const svg = plot(line(1, 1, 1), line(2, 3, 4), line(1, 1, 5), line(1, 1, 1));
  const dashes = [...svg.matchAll(/<polyline .*?(?:dasharray="(.*)")?\/>/g)].map(
    ([, some]) => some,
  );
  expect(dashes.slice(0, 4)).toEqual([undefined, undefined, '7 4', '2 4']);
  expect(dashes.slice(4), 'the legend').toEqual(dashes.slice(0, 4));
});
