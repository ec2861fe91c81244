import { readFile } from 'node:fs/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FAULTS } from '../../shared/protocol/faults.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { awaitText, clickButton } from '../support/any-browser.ts';
import { openLaptop } from '../support/laptop.ts';
import { lacks } from '../support/programs.ts';
import { membersOf } from '../support/room.ts';

const HEAR_IT = 'Hear it on this laptop';

async function laptopWith(options?) {
  const laptop = await openLaptop(options);
  onTestFinished(laptop.close);
  return laptop;
}

/** The share of the spectrum's pixels that are in this colour of the page. */
function shareOfSpectrumIn(colour: string) {
  const canvas = document.querySelector('.spectrum canvas');
  const hex = getComputedStyle(canvas).getPropertyValue(colour).trim();
  const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height / 2);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    if (wanted.every((value, channel) => data[at + channel] === value)) count++;
  }
  return (4 * count) / data.length;
}

describe.skipIf(lacks('chromium', 'firefox', 'pulseaudio', 'pactl'))('one laptop', () => {
  test.each(['chromium', 'firefox'])(
    'in %s, one click elects on a grid by sound, and muting makes every node a member',
    async (engine) => {
      const { page, air, latestRun } = await laptopWith({ engine });
      await clickButton(page, HEAR_IT);
      await awaitText(page, 'Stable MIS');
      await awaitText(page, 'mute the speaker');
      const view = await latestRun();
      expect(view.medium).toBe('acoustic');
      expect(view.edges).toHaveLength(17);
      expect(membersOf(view).length).toBeLessThanOrEqual(6);
      await expect.poll(() => page.evaluate(shareOfSpectrumIn, '--accent')).toBeGreaterThan(0.002);
      await expect
        .poll(() => page.evaluate(shareOfSpectrumIn, '--competing'))
        .toBeGreaterThan(0.002);

      await air.muteSpeaker(0);
      await expect.poll(async () => membersOf(await latestRun())).toHaveLength(12);
      await awaitText(page, 'The nodes do not hear each other');
      await air.muteSpeaker(0, false);
      await awaitText(page, 'Stable MIS');

      await clickButton(page, 'End');
      await awaitText(page, HEAR_IT);
    },
  );

  test('a muted speaker is named, and the device report is offered', async () => {
    const { page, air } = await laptopWith();
    await air.muteSpeaker(0);
    await clickButton(page, HEAR_IT);
    await awaitText(page, FAULTS['silent-speaker'].remedy);
    await expectAccessible(page);
    await air.muteSpeaker(0, false);
    await clickButton(page, 'Try again');
    await awaitText(page, 'Stable MIS');

    const download = page.waitForEvent('download');
    await clickButton(page, 'Save a device report');
    const { devices } = JSON.parse(await readFile(await (await download).path(), 'utf8'));
    expect(devices).toMatchObject([{ status: 'ready', faults: ['silent-speaker'] }]);
  });

  test('headphones are named', async () => {
    const plugIn = () => {
      navigator.mediaDevices.enumerateDevices = async () => [
        { kind: 'audiooutput', label: 'Default - External Headphones (Built-in)' },
      ];
    };
    const { page, air } = await laptopWith({ prepare: (page) => page.addInitScript(plugIn) });
    await air.muteSpeaker(0);
    await clickButton(page, HEAR_IT);
    await awaitText(page, FAULTS.headphones.what);
  });

  test('echo cancelling that stays on is named', async () => {
    const keepOn = () => {
      const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      navigator.mediaDevices.getUserMedia = () => open({ audio: { echoCancellation: true } });
    };
    const { page } = await laptopWith({ prepare: (page) => page.addInitScript(keepOn) });
    await clickButton(page, HEAR_IT);
    await awaitText(page, FAULTS['echo-cancelled'].remedy);
  });

  test('pages of five, four and one node play a ring of ten, and each shows all of its own', async () => {
    const room = await openAcousticRoom(3, clique(3));
    onTestFinished(room.close);
    const pages = await Promise.all(
      [5, 4, 1].map((nodes, device) =>
        room.open(device, { url: `${room.joinUrl}?nodes=${nodes}` }),
      ),
    );
    for (const page of pages) await clickButton(page, 'Join');
    await expect
      .poll(async () => Object.values(await room.statuses()))
      .toEqual(Array(10).fill('ready'));
    const run = await room.start({ algorithm: 'levels', graph: 'ring:10', seed: 1 });
    await expect.poll(run.view).toMatchObject({ valid: true, stableAtSlot: expect.any(Number) });
    const tiles = pages[0]
      .getByRole('list', { name: 'The nodes of this page' })
      .getByRole('listitem');
    await expect
      .poll(() => tiles.allInnerTexts())
      .toEqual(Array(5).fill(expect.stringMatching(/Member|Quiet/)));
    await run.act('pause');
    await expectAccessible(pages[0]);

    await pages[0].goto(`${room.joinUrl}?nodes=33`);
    await awaitText(pages[0], 'a whole number from 1 to 32');
  });
});
