import { expect, onTestFinished, test, vi } from 'vitest';
import { processClock } from '../../../../server/runtime/clock.ts';
import { SimulatedScheduler } from '../../../../shared/room/runs/simulated-scheduler.ts';

/** When each slot begins, if each takes so long to carry out. */
async function startsMs(workMs: number[], slotMs = 100, entries = []) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const starts = [];
  const roster = {
    setting: { rules: {} },
    entries,
    openSlot: 0,
    setGraph() {},
    recorder: {
      endSlot(timeMs: number) {
        starts.push(timeMs);
        vi.advanceTimersByTime(workMs[roster.openSlot++]);
      },
    },
  };
  const clock = { ...processClock, nowMs: () => performance.now() };
  const context = {
    clock,
    roster,
    endSlot: workMs.length,
    intake: () => ({ step() {} }),
    brief() {},
  };
  const scheduler = new SimulatedScheduler(context, () => ({ clique: true, links: [] }), slotMs);
  scheduler.begin();
  const done = scheduler.play();
  while (starts.length < workMs.length) {
    await new Promise(setImmediate);
    vi.advanceTimersToNextTimer();
  }
  await done;
  return starts;
}

test('slots keep their length though the work takes most of it', async () => {
  expect(await startsMs([90, 90, 90])).toEqual([100, 200, 300]);
});

test('slots do not come in a rush after a stall', async () => {
  expect(await startsMs([1000, 0, 0, 0])).toEqual([100, 1100, 1150, 1250]);
});

test.each([
  [true, 1, [1, 2, 3]],
  [false, 1, [5, 10, 15]],
  [false, 4, [20, 40, 60]],
])(
  'only bots are driven faster than a socket may send (bot: %s, nodes on the page: %i)',
  async (bot, count, starts) => {
    const node = { device: { bot, nodes: Array(count) } };
    expect(await startsMs([0, 0, 0], 1, [{ node, owes: () => false }])).toEqual(starts);
  },
);
