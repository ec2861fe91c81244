import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { beeproom, scratchFile, scratchFolder } from '../support/cli.ts';
import { press, see, startDemoRoom } from '../support/demo-room.ts';
import { electedDespitePauses } from '../support/elections.ts';
import { lacks } from '../support/programs.ts';
import { membersOf } from '../support/room.ts';

describe.skipIf(lacks('chromium', 'pulseaudio'))('on virtual air', () => {
  test('a TypeScript file elects an MIS, fails without harm, is mended, and replays', async () => {
    const file = join(scratchFolder(), 'mine.ts');
    await beeproom('new', file);
    const text = readFileSync(file, 'utf8');
    const room = await openAcousticRoom(2, clique(2), ['--algorithm', file]);
    onTestFinished(room.close);
    await room.fill();

    writeFileSync(file, text.replace('let chance = p;', 'let chance: number = p; while (p) {}'));
    const faulty = await room.start({ algorithm: 'mine' });
    await expect.poll(faulty.view).toMatchObject({
      status: 'interrupted',
      error: expect.stringMatching(/^mine\.ts:19: At node \d, in slot 0: .*without a yield/),
    });

    writeFileSync(file, text);
    await expect.poll(room.statuses).toEqual({ 0: 'ready', 1: 'ready' });
    // Two pages in endless loops starve the audio, which moves its latency. This algorithm halts,
    // and so could not mend a beep that was missed while the nodes found their latency again.
    await room.call('POST', '/room/roll-call');
    const settings = { algorithm: 'mine', seed: 1, graph: 'path:2' };
    const { run, view } = await electedDespitePauses(room, settings, 4);
    expect(view).toMatchObject({ status: 'running', conflicts: [] });
    expect(membersOf(await run.stop())).toHaveLength(1);
    const recording = scratchFile('run.jsonl', await run.recording());
    expect(await beeproom('replay', recording, '--algorithm', file)).toMatchObject({ code: 0 });
  });
});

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

  test('the dashboard opens a recording from a file, without its algorithm', async () => {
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
    expect(demo.pageErrors).toEqual([]);
  });
});
