import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openRoom } from '../../support/room.ts';

vi.mock('node:fs', async (original) => ({ ...(await original()), writeFileSync: vi.fn() }));

test('a full disk is shown to the host, and the run goes on', async () => {
  vi.mocked(writeFileSync).mockImplementation(() => {
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  const room = await openRoom({ bots: 3 });
  onTestFinished(room.close);
  const run = await room.start({
    algorithm: 'room',
    medium: 'simulated',
    seed: 1,
    slots: 40,
    slotMs: 1,
  });
  await expect
    .poll(run.view, { timeout: 20_000 })
    .toMatchObject({ status: 'finished', valid: true });
  expect((await room.room()).warning).toMatch(/disk is full/);
});
