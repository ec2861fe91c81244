import { expect, test } from 'vitest';
import { loadExperiment } from '../../../server/experiments/experiment.ts';
import { outcomeOf } from '../../../server/experiments/outcome.ts';
import { play } from '../../../server/experiments/worker.ts';
import { experimentFile } from '../../support/experiments.ts';

test('in the room model, two devices that hear each other follow each overlay', async () => {
  const { trials } = await loadExperiment(
    experimentFile(
      'version: 1\nmedium: room-model\nroom: 2\nalgorithms: [luby]\ngraphs: [path:2, "gnp:2,0"]\nhold: 1',
    ),
  );
  const results = await play({ batch: trials, progress: new Int32Array(1) });
  expect(results.map(outcomeOf)).toMatchObject([
    { members: 1, missed: 0 },
    { members: 2, falseAlarms: 0 },
  ]);
});
