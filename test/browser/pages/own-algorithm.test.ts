import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { beeproom, scratchFolder } from '../../support/cli.ts';
import { press, see, startDemoRoom } from '../../support/demo-room.ts';
import { lacks } from '../../support/programs.ts';

describe.skipIf(lacks('chromium'))('on the pages', () => {
  test('a phone takes a numbered colour, then follows waves, while the dashboard lists the steps', async () => {
    const demo = await startDemoRoom(11);
    onTestFinished(demo.close);
    const [dashboard, phone] = [await demo.openDashboard(), await demo.openPhone()];
    await press(phone, 'Join');
    await see(dashboard, '12 here');
    await phone.getByRole('heading', { name: 'Joining' }).waitFor({ state: 'hidden' });
    const name = await phone.locator('h1').innerText();
    await dashboard.getByLabel('Medium').selectOption('simulated');
    await press(dashboard, 'A colour each');
    await see(dashboard, '✓ Stable colouring');
    await see(phone, /^Colour \d+$/);
    await dashboard.getByLabel('Node to act on').selectOption(name);
    const current = dashboard.locator('[aria-current=step]');
    await expect
      .poll(() => current.innerText())
      .toMatch(new RegExp(`^12\\s+Heard nobody.*${name}`, 's'));

    await demo.room.start({ algorithm: 'waves', graph: 'grid', seed: 1, slotMs: 5 });
    await see(dashboard, '✓ Stable leader');
    await see(phone, /^(Leader|Follower)$/);
    expect(demo.pageErrors).toEqual([]);
  });

  test('the dashboard opens a recording from a file, and shows its code once it has that', async () => {
    const folder = scratchFolder();
    const [file, recording] = ['mine.ts', 'run.jsonl'].map((name) => join(folder, name));
    await beeproom('new', file);
    await beeproom(
      'sim',
      '--algorithm',
      file,
      '--graph',
      'ring:8',
      '--hold',
      '5',
      '--record',
      recording,
    );
    const demo = await startDemoRoom();
    onTestFinished(demo.close);
    const dashboard = await demo.openDashboard();
    await press(dashboard, 'Past runs');
    await dashboard.getByLabel('Open a recording').setInputFiles(recording);
    await see(dashboard, 'Simulated offline');
    await see(dashboard, '✓ Stable MIS');
    await dashboard.getByLabel('Slot', { exact: true }).fill('0');
    await see(dashboard, 'No MIS yet');
    await dashboard.getByLabel('Node to look into').selectOption('3');
    await see(dashboard, 'Its code is not here');

    await demo.room.start({ algorithm: file, graph: 'ring:8', seed: 1, slots: 1 });
    await press(dashboard, 'Run');
    await dashboard.getByRole('button', { name: 'Review' }).click();
    await dashboard.getByLabel('Node to look into').selectOption('3');
    await dashboard.getByLabel('Lines of mine.ts').getByText('yield').first().waitFor();
    expect(demo.pageErrors).toEqual([]);
  });
});
