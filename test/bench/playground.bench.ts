import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, quantile } from '../../shared/statistics.ts';
import { launchChromium } from '../support/browsers.ts';
import { press, see } from '../support/demo-room.ts';
import { writePlayground } from '../support/playground.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const LOADS = 5;
const VIEWPORT = { width: 1280, height: 720 };

/** From the start of loading to the first frame in which the graph has been drawn. */
const USABLE_AFTER_MS = `window.usable = new Promise((resolve) => {
  (function look() {
    if (document.querySelector('.graph canvas')?.width > 300) requestAnimationFrame(() => resolve(performance.now()));
    else requestAnimationFrame(look);
  })();
})`;

const FRAME_TIMES_MS = `new Promise((resolve) => {
  const times = [];
  requestAnimationFrame(function note(nowMs) {
    times.push(nowMs);
    if (nowMs - times[0] < 15000) requestAnimationFrame(note);
    else resolve(times);
  });
})`;

async function usableAfterS(browser, url: string): Promise<number> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(USABLE_AFTER_MS);
  await page.goto(url);
  const afterMs = await page.evaluate('window.usable');
  await page.close();
  return afterMs / 1000;
}

/** The playground from disk, in a Chromium that paints without a graphics card. */
const benchmark: Benchmark = async () => {
  if (lacks('chromium')) throw new CannotRun('It needs Chromium.');
  const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const browser = await launchChromium();
  try {
    const url = await writePlayground(folder);
    const loadsS = [];
    while (loadsS.length < LOADS) loadsS.push(await usableAfterS(browser, url));

    const page = await browser.newPage({ viewport: VIEWPORT });
    await page.goto(url);
    await page.getByRole('combobox', { name: 'Graph' }).selectOption('disk:200,0.1');
    await page.getByLabel('Missed beeps').selectOption('0.02');
    await press(page, 'Run');
    await see(page, /^Slot \d/);
    const timesMs = await page.evaluate(FRAME_TIMES_MS);
    const gapsMs = timesMs.slice(1).map((timeMs, at) => timeMs - timesMs[at]);
    const perSecond = (1000 * gapsMs.length) / (timesMs.at(-1) - timesMs[0]);
    return [
      { what: 'size', value: statSync(fileURLToPath(url)).size / 1e6, unit: 'MB', atMost: 1.5 },
      {
        what: `usable after, longest of ${LOADS} loads`,
        value: Math.max(...loadsS),
        unit: 's',
        atMost: 1,
      },
      { what: '  median', value: median(loadsS), unit: 's' },
      {
        what: 'frames a second, with 200 nodes running',
        value: Math.round(perSecond),
        unit: '',
        atLeast: 60,
      },
      { what: '  time between frames, p99', value: quantile(gapsMs, 0.99), unit: 'ms' },
    ];
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
};

export default benchmark;
