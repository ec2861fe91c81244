import { expect, test } from 'vitest';
import { simulate } from '../../../../server/library/simulate.ts';
import { referenceCells, standardErrorsOff } from '../../../support/reference-slots.ts';

const cells = referenceCells.filter(({ run }) => ['clique:8', 'ring:30'].includes(run.graph));

test.each(cells)(
  '$run.algorithm $run.set on $run.graph, woken $run.wake, takes $median/$p95 slots',
  (cell) => {
    // Algorithm 4 can lose a stable MIS again, hundreds of slots later.
    const hold = cell.run.algorithm === 'synchronous-clocks' ? 300 : 20;
    const { runs, failed } = simulate({ ...cell.run, trials: 100, hold });
    expect(failed).toBe(0);
    expect(
      standardErrorsOff(
        runs.map((run) => run.slots!),
        cell,
      ),
    ).toBeLessThan(3.5);
  },
);
