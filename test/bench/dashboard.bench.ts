import type { Page } from 'playwright-core';
import { quantile } from '../../shared/statistics.ts';
import { see, startDemoRoom } from '../support/demo-room.ts';
import { lacks } from '../support/programs.ts';
import { type Benchmark, CannotRun } from './figure.ts';

const RUN = { algorithm: 'room', graph: 'disk:200,0.1', seed: 1, miss: 0.01, falseAlarm: 0.01 };
const SCRIPT_EVENTS = ['FunctionCall', 'RunMicrotasks'];

interface TraceEvent {
  name: string;
  tid: number;
  /** Microseconds: the start, the length, and the length in the thread's own CPU time. */
  ts: number;
  dur?: number;
  tdur?: number;
}

/** All script between one frame's mark and the next: drawing, rendering and the socket's messages. */
function scriptMsPerFrame(events: TraceEvent[]): number[] {
  const thread = events.find(({ name }) => name === 'TimeStamp')?.tid;
  const frames = [0];
  let countedUntil = 0;
  for (const { name, tid, ts, dur = 0, tdur = dur } of events.toSorted((a, b) => a.ts - b.ts)) {
    if (tid !== thread) continue;
    if (name === 'TimeStamp') frames.push(0);
    if (!SCRIPT_EVENTS.includes(name) || ts < countedUntil) continue;
    frames[frames.length - 1]! += tdur / 1000;
    countedUntil = ts + dur;
  }
  return frames;
}

async function heapMb(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6;
}

const benchmark: Benchmark = async () => {
  if (lacks('chromium')) throw new CannotRun('It needs Chromium.');
  const demo = await startDemoRoom();
  try {
    const page = await demo.openDashboard();
    await see(page, 'Scan to join');
    await page.evaluate(
      '(function mark() { console.timeStamp(); requestAnimationFrame(mark); })()',
    );
    await demo.browser.startTracing(page, { categories: ['devtools.timeline', 'v8.execute'] });
    await demo.room.run({ ...RUN, slots: 150, slotMs: 100 });
    const frames = scriptMsPerFrame(
      JSON.parse(String(await demo.browser.stopTracing())).traceEvents,
    );

    const longRun = demo.room.run({ ...RUN, slots: 10_000 });
    await see(page, /^Slot [12]\d{3}$/);
    const earlyMb = await heapMb(page);
    await longRun;
    await see(page, 'Slot 9999');
    const lateMb = await heapMb(page);
    return [
      {
        what: `script a frame, p95 of ${frames.length} frames, 200 nodes`,
        value: quantile(frames, 0.95),
        unit: 'ms',
        atMost: 8,
      },
      { what: 'heap after 10,000 slots', value: lateMb, unit: 'MB' },
      {
        what: 'heap growth since about slot 1,000',
        value: lateMb - earlyMb,
        unit: 'MB',
        atMost: 1,
      },
    ];
  } finally {
    await demo.close();
  }
};

export default benchmark;
