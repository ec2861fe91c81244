import { afterEach, expect, test, vi } from 'vitest';
import { withProgressBar } from '../../../server/cli/terminal/progress-bar.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** What is written when 20 of the 60 trials that were left take 100 s. */
async function written(terminal: object) {
  const lines: string[] = [];
  const stderr = { ...terminal, write: (text: string) => lines.push(text) };
  vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr as never);
  vi.useFakeTimers();
  const work = async (show: (done: number) => void) => {
    vi.advanceTimersByTime(100_000);
    show(60);
  };
  await withProgressBar(100, 'trials', work, { doneBefore: 40, log: true });
  return lines.map((line) => line.replace('\r\u001b[K', ''));
}

test('the estimate rests on the pace since resuming', async () => {
  expect(await written({})).toEqual(['60/100 trials, about 3 min left\n']);
});

test('the bar fits a narrow terminal, and is cleared at the end', async () => {
  expect((await written({ isTTY: true, columns: 43 })).slice(1)).toEqual([
    '██████░░░░ 60/100 trials, about 3 min left',
    '',
  ]);
});
