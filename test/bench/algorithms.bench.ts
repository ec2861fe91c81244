import { simulate } from '../../server/library/simulate.ts';
import { referenceCells, standardErrorsOff } from '../support/reference-slots.ts';
import type { Benchmark } from './figure.ts';

const TRIALS = 100;

const benchmark: Benchmark = async () => {
  const results = referenceCells.map((cell) => {
    const { runs, failed } = simulate({ ...cell.run, trials: TRIALS });
    return {
      failed,
      off: standardErrorsOff(
        runs.map((run) => run.slots ?? Infinity),
        cell,
      ),
    };
  });
  return [
    {
      what: `largest gap from the reference, of ${results.length} cells`,
      value: Math.max(...results.map(({ off }) => off)),
      unit: 'standard errors',
      // Chance alone passes 4 in about one run of a hundred, over this many quantiles.
      atMost: 4,
    },
    {
      what: `failed trials, of ${results.length * TRIALS}`,
      value: results.reduce((sum, { failed }) => sum + failed, 0),
      unit: 'trials',
    },
  ];
};

export default benchmark;
