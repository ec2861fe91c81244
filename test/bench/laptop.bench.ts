import { median } from '../../shared/statistics.ts';
import { awaitText, clickButton } from '../support/any-browser.ts';
import { openLaptop } from '../support/laptop.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const TRIES = 10;

async function secondsToElect(engine: string): Promise<number> {
  const { page, close } = await openLaptop({ engine });
  try {
    await awaitText(page, 'Hear it on this laptop');
    const fromMs = performance.now();
    await clickButton(page, 'Hear it on this laptop');
    await awaitText(page, 'Stable MIS');
    return (performance.now() - fromMs) / 1000;
  } finally {
    await close();
  }
}

/** From the click in the empty lobby until the dashboard shows a stable MIS, on virtual air. */
const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'firefox', 'pulseaudio', 'pactl'))
    throw new CannotRun('It needs virtual air.');
  const figures = [];
  for (const engine of ['chromium', 'firefox']) {
    const timesS = [];
    while (timesS.length < TRIES) timesS.push(await secondsToElect(engine));
    const what = `${engine}, from the click to a stable MIS: longest of ${TRIES}`;
    figures.push(
      { what, value: Math.max(...timesS), unit: 's', atMost: 15 },
      { what: '  median', value: median(timesS), unit: 's' },
    );
  }
  return figures;
};

export default benchmark;
