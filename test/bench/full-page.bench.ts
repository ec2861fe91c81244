import { setTimeout } from 'node:timers/promises';
import { sum } from '../../shared/statistics.ts';
import { openAcousticRoom } from '../support/acoustic-room.ts';
import { awaitText, clickButton } from '../support/any-browser.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun, type Figure } from './figure.ts';

const LISTENED = 6000;

/** Of all the browser's processes, with its audio service and its painting. */
async function cpuSOf(browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return sum(processInfo.map(({ cpuTime }) => cpuTime));
}

async function play(room, algorithm: string): Promise<Figure[]> {
  const run = await room.start({ algorithm, graph: 'grid:4x8', seed: 1 });
  let view = await run.view();
  while (view.status === 'preparing') view = await setTimeout(200).then(run.view);
  const [fromMs, fromS] = [performance.now(), await cpuSOf(room.browsers[0])];
  while (view.status === 'running' && view.channel.listened < LISTENED) {
    view = await setTimeout(1000).then(run.view);
  }
  const cores = (1000 * ((await cpuSOf(room.browsers[0])) - fromS)) / (performance.now() - fromMs);
  const { listened, missed, falseAlarms, skipped, deaf } = view.channel;
  return [
    {
      what: `${algorithm}: wrong, of ${listened} listened slots`,
      value: (100 * (missed + falseAlarms)) / listened,
      unit: '%',
      atMost: 0.1,
    },
    { what: '  beeps skipped, and slots not listened to', value: skipped + deaf, unit: '' },
    { what: '  CPU time of the whole browser', value: cores, unit: 'cores' },
  ];
}

/** One Chromium page carries 32 nodes on virtual air, and shows them and their spectrum. */
const benchmark: Benchmark = async () => {
  if (lacks('chromium', 'pulseaudio', 'pactl')) throw new CannotRun('It needs virtual air.');
  const room = await openAcousticRoom(1, []);
  try {
    const viewport = { width: 1280, height: 720 };
    const page = await room.open(0, { url: `${room.joinUrl}?nodes=32`, viewport });
    await page.emulateMedia({ reducedMotion: 'no-preference' });
    await clickButton(page, 'Join');
    await awaitText(page, 'You are in');
    await setTimeout(500);
    return [...(await play(room, 'levels')), ...(await play(room, 'room'))];
  } finally {
    await room.close();
  }
};

export default benchmark;
