import { expect, onTestFinished, test } from 'vitest';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { launchChromium } from '../support/browsers.ts';
import { press, see } from '../support/demo-room.ts';
import { lacks } from '../support/programs.ts';

const onVirtualAir = test.skipIf(lacks('chromium', 'pulseaudio', 'pactl'));

onVirtualAir('the host clicks through join, roll call and start, on virtual air', async () => {
  const room = await openAcousticRoom(2, clique(2));
  onTestFinished(() => room.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const phones = await room.fill();
  const page = await browser.newPage({ reducedMotion: 'reduce' });
  page.setDefaultTimeout(90_000);
  await page.goto(room.dashboardUrl);

  await see(page, '2 ready for sound');
  await press(page, 'Call the roll');
  await see(page, 'Links: 1');
  await page.getByLabel('Reach').fill('1');
  await see(page, 'Links: 1.');
  await press(page, 'Start');
  await see(page, 'By sound');
  await see(page, 'Stable MIS');
  const headings = () => Promise.all(phones.map((phone) => phone.locator('h1').innerText()));
  await expect.poll(async () => (await headings()).sort()).toEqual(['Member', 'Quiet']);
});
