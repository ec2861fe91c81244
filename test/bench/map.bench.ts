import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Threads } from '../../server/runtime/threads.ts';
import { reportAmong, rollCallOf, scatteredSeats } from '../support/hall.ts';
import type { Benchmark } from './figure.ts';

/** What the server does with the answers to a roll call, in a process that has not done it before. */
const benchmark: Benchmark = async () => {
  const figures = [];
  const threads = new Threads('shared/room/survey/calculations.js');
  for (const count of [256, 30]) {
    const seats = scatteredSeats(count);
    const { plan, selfTests } = rollCallOf(count);
    const reports = seats.map((_, listener) => reportAmong(seats, listener, plan));
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const startMs = performance.now();
    const { positions } = await threads.run('calibrate', { plan, selfTests, reports });
    const value = (performance.now() - startMs) / 1000;
    stalls.disable();
    figures.push(
      {
        what: `calibration and map of ${positions.filter(Boolean).length}`,
        value,
        unit: 's',
        atMost: 2,
      },
      { what: '  longest wait of a clock ping', value: stalls.max / 1e6, unit: 'ms', atMost: 50 },
    );
  }
  await threads.close();
  return figures;
};

export default benchmark;
