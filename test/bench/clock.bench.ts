import { quantile } from '../../shared/statistics.ts';
import { syncOverJitter } from '../support/jittery-network.ts';

export default async function clock() {
  const errorsMs = Array.from({ length: 1000 }, (_, seed) =>
    syncOverJitter(seed, 10_000).errorMs(10_000),
  );
  return [
    {
      what: 'p95 error 10 s after joining (simulated jitter)',
      value: quantile(errorsMs, 0.95),
      unit: 'ms',
      atMost: 2,
    },
  ];
}
