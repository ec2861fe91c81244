import { expect, test } from 'vitest';
import { openHall, row } from '../../support/quick-hall.ts';

/** On a path of two, by samples. Phone 0 has an input that is as quick as at first whenever it is opened. */
async function electedPair() {
  const devices = row(2, { 0: { reopeningSpreadMs: 1 } });
  const hall = await openHall({ devices, rt60S: 0 }, { air: 'samples' });
  const run = hall.start({ algorithm: 'levels', graph: 'path:2' });
  await run.untilStable();
  /** As WebKitGTK's does, by a block of 128 frames at a time. */
  async function queueUp(totalMs: number) {
    for (let blocks = 0; blocks < totalMs / 3; blocks++) {
      hall.phones[0].hardware.inputMs += 3;
      await hall.pass(0.5);
    }
  }
  return { hall, run, queueUp };
}

test('a phone whose input queues up as far as Chromium lets it plays on', async () => {
  const { run, queueUp } = await electedPair();
  await queueUp(220);
  expect(run.livesOf(0)).toHaveLength(1);
  expect(run.view.channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});

test('a phone whose input queues up without end opens its audio afresh, and plays again', async () => {
  const { hall, run, queueUp } = await electedPair();
  await queueUp(370);
  await hall.until(() => run.view.valid && run.view.states[0] !== 'away');
  expect(run.livesOf(0)).toHaveLength(2);
  expect(hall.phones[0].hardware.inputMs).toBeLessThan(150);
  expect(run.view.channel).toMatchObject({ missed: 0, falseAlarms: 0 });
});
