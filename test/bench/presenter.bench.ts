import { see, startDemoRoom } from '../support/demo-room.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const NODES = 256;
const WATCHED_S = 10;
/** The errors keep the nodes changing. */
const RUN = {
  algorithm: 'levels',
  graph: 'near:4',
  seed: 1,
  miss: 0.05,
  falseAlarm: 0.05,
  slotMs: 200,
};

const benchmark: Benchmark = async () => {
  if (lacks('chromium')) throw new CannotRun('It needs Chromium.');
  const demo = await startDemoRoom(NODES);
  try {
    const page = await demo.openDashboard();
    await page.setViewportSize({ width: 1920, height: 1080 });
    await see(page, 'Scan to join');
    await page.keyboard.press('p');
    await demo.room.start(RUN);
    await see(page, /Slot [5-9]/);
    await page.evaluate(
      'window.drawn = 0; (function count() { drawn++; requestAnimationFrame(count); })()',
    );
    await page.waitForTimeout(1000 * WATCHED_S);
    const value = (await page.evaluate('drawn')) / WATCHED_S;
    return [
      { what: `frames a second, ${NODES} nodes at 1920 by 1080`, value, unit: '', atLeast: 60 },
    ];
  } finally {
    await demo.close();
  }
};

export default benchmark;
