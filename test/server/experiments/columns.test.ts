import { expect, test } from 'vitest';
import { beeproomIn, scratchFiles } from '../../support/cli.ts';
import { rowsOf } from '../../support/experiments.ts';

test.each(['[source, via]', '"1,3"', '{ g.csv: [1, 3] }'])(
  'an experiment reads the columns %s of its graph',
  async (columns) => {
    const folder = scratchFiles({
      'g.csv': 'source,target,via\na,b,x\nb,a,y\n',
      'e.yaml': `version: 1\nalgorithms: [room]\ngraphs: [g.csv]\ncolumns: ${columns}\n`,
    });
    await beeproomIn(folder, 'run', 'e.yaml', '--out', '.');
    expect(Number(rowsOf(folder, 'trials.csv')[0].nodes)).toBe(4);
  },
);
