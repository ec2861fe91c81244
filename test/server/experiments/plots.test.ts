import { expect, test } from 'vitest';
import { loadExperiment } from '../../../server/experiments/experiment.ts';
import { plotsOf } from '../../../server/experiments/plots.ts';
import { summarizeConditions } from '../../../server/experiments/tables.ts';
import { experimentFile } from '../../support/experiments.ts';

async function plotted(fields: string, slotsOf: (trial: number) => number | null) {
  const experiment = await loadExperiment(experimentFile(`version: 1\n${fields}`));
  const outcomes = experiment.trials.map(
    ({ index }) => [index, { nodes: 5, members: 2, slots: slotsOf(index) }] as const,
  );
  return plotsOf(summarizeConditions(experiment, new Map(outcomes)), 'simulated').map(
    ([, plot]) => plot,
  );
}

test('without a sweep, a failed trial keeps the line below 100%', async () => {
  const plots = await plotted(
    'algorithms: [room]\ngraphs: [ring:5]\nrepeats: 4',
    (trial) => [9, null, 4, 9][trial]!,
  );
  expect(plots.map(({ series }) => series[0]!.points.join(' '))).toEqual(['4,0 4,25 9,25 9,75']);
});

test('too many lines are split by graph, and none is lost', async () => {
  const plots = await plotted(
    'algorithms: [room, luby, fly]\ngraphs: [ring:N, path:N, star:N]\nsweep: {size: [4, 8]}',
    () => 7,
  );
  expect(
    plots.map(({ title, series }) => [title, series.filter(({ reference }) => !reference).length]),
  ).toEqual(
    ['ring', 'path', 'star'].flatMap((family) =>
      ['Slots to a stable MIS', "A node's own decision"].map((what) => [
        `${what} on ${family}:N (simulated)`,
        3,
      ]),
    ),
  );
});
