import { expect, onTestFinished, test } from 'vitest';
import { press, see, startDemoRoom } from '../../support/demo-room.ts';
import { lacks } from '../../support/programs.ts';
import { hostOf, readyNode, socketNode } from '../../support/room.ts';

test.skipIf(lacks('chromium'))(
  'the host clears a crowd, and hides a name on every page',
  async () => {
    const demo = await startDemoRoom();
    onTestFinished(demo.close);
    const { joinUrl } = demo.room;
    const rude = await readyNode(joinUrl, 'Rude word');
    const crowd = Array.from({ length: 20 }, () => socketNode(joinUrl, { nodes: 32 }));
    onTestFinished(() => {
      for (const { close } of [rude, ...crowd]) close();
    });
    await Promise.all(crowd.map(({ welcome }) => welcome));
    const page = await demo.openDashboard();
    await press(page, 'Clear the crowd');
    await see(page, /^\d{1,2} here, 1 ready/);
    await see(page, 'Rude word');

    await hostOf(demo.room).start({ algorithm: 'levels', medium: 'simulated' });
    await see(page, 'Stable MIS');
    await press(page, 'Devices');
    await press(page, 'Hide typed names');
    await see(page, 'Show typed names');
    for (const name of ['Lobby', 'Run', 'Devices', 'Sensing']) {
      await press(page, name);
      expect(await page.locator('body').textContent()).not.toContain('Rude');
    }
  },
);
