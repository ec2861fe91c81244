import { expect, test } from 'vitest';
import { PacedTime } from '../../../server/runtime/paced-time.ts';
import { every } from '../../../shared/clock/clock.ts';
import { VirtualTime } from '../../../shared/clock/virtual-time.ts';

/** The speeds measured on a machine that needs so long to compute each 100 ms of the model. */
async function speedsAt(costMs: number) {
  const time = new VirtualTime();
  let realMs = 0;
  every(time.serverClock, 100, () => {
    realMs += costMs;
  });
  // Reading the clock moves it, as time passes while the machine is idle.
  const paced = new PacedTime(time, () => (realMs += 5));
  const speeds = [];
  await paced.run(() => speeds.push(paced.speed) === 4 && paced.stop());
  return speeds;
}

test('time runs at the real pace on a machine that keeps up', async () => {
  for (const speed of await speedsAt(50)) expect(speed).toBeCloseTo(1);
});

test('time runs slower on one that does not, and says by how much', async () => {
  expect((await speedsAt(400)).at(-1)).toBeCloseTo(0.24, 1);
});
