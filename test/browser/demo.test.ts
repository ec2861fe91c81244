import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { afterEach, test as anyTest, beforeEach, expect } from 'vitest';
import { press, see, startDemoRoom } from '../support/demo-room.ts';
import { lacks } from '../support/programs.ts';
import { hostOf } from '../support/room.ts';

const test = anyTest.skipIf(lacks('chromium'));

let demo: Awaited<ReturnType<typeof startDemoRoom>>;
beforeEach(async () => {
  demo = await startDemoRoom();
});
afterEach(async () => {
  await demo.close();
  expect(demo.pageErrors).toEqual([]);
});

async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run()');
    const serious = violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
  }
  await page.emulateMedia({ reducedMotion: 'no-preference' });
}

const slotShown = async (page: Page) =>
  Number((await page.locator('.clock b').innerText()).slice('Slot '.length));

test('one click runs a demo with bots, which the host can pause, step, review and download', async () => {
  const page = await demo.openDashboard();
  await see(page, 'Phones appear here');
  await expectAccessible(page);
  await press(page, 'Run a simulated demo with 16 bots');
  await see(page, 'Stable MIS');
  expect(await page.locator('.tag').innerText()).toBe('Simulated');

  await press(page, 'Pause');
  await see(page, 'paused');
  await expectAccessible(page);
  const paused = await slotShown(page);
  await press(page, 'Step');
  await expect.poll(() => slotShown(page)).toBeGreaterThan(paused);
  await press(page, 'Resume');
  await page.getByLabel('Node to act on').selectOption({ index: 1 });
  await press(page, 'Crash');
  await see(page, '1 Away');
  await press(page, 'Revive');
  await see(page, '0 Away');

  await press(page, 'Stop');
  await press(page, 'Review');
  await page.getByRole('slider').fill('2');
  await see(page, /^Slot 2$/);
  await see(page, 'No MIS yet');
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Recording')]);
  expect(await readFile(await download.path(), 'utf8')).toContain('"action":"crash"');
  const [table] = await Promise.all([page.waitForEvent('download'), press(page, 'CSV')]);
  expect(await readFile(await table.path(), 'utf8')).toMatch(/^.*slot,/);
  await press(page, 'Compare with the ideal twin');
  await page.getByRole('status').filter({ hasText: 'ideal' }).waitFor();
  await press(page, 'All runs');
  await page.getByRole('cell', { name: 'finished' }).waitFor();
});

test.each([
  ['Elect a leader', /^\s*1 Member/],
  ['A ring', /^\s*[6-8] Member/],
  ['Crash a member', /^\s*1 Away/],
  ['Add noise', /Missed [1-9]/],
])('the scenario "%s" shows what it promises, and ends stable', async (scenario, sign) => {
  const page = await demo.openDashboard();
  await press(page, scenario);
  await see(page, sign);
  await press(page, 'Faster');
  await see(page, '100 ms a slot');
  await press(page, 'Faster');
  await see(page, 'Stable MIS');
});

test.each([
  ['Wake-up wave', /^\s*1[0-5] Asleep/],
  ['Late joiners', /^\s*8 Away/],
])('the scenario "%s" begins with some nodes out of play', async (scenario, sign) => {
  const page = await demo.openDashboard();
  await press(page, scenario);
  await see(page, /^Slot \d{2,}$/);
  // The beginning is soon over, so look at it in the recording.
  await press(page, 'Stop');
  await press(page, 'Review');
  await page.getByRole('slider').fill('0');
  await see(page, /^Slot 0$/);
  await see(page, sign);
});

test('a phone without a microphone is told so, and is elected in a simulated run', async () => {
  const name = '<b>Ada</b>';
  const phone = await demo.openPhone(`${demo.room.joinUrl}?name=${encodeURIComponent(name)}`);
  expect(await phone.getByRole('button').allInnerTexts()).toEqual(['Join']);
  await expectAccessible(phone);
  await press(phone, 'Join');
  await see(phone, 'take part in simulated runs');
  await expectAccessible(phone);

  const page = await demo.openDashboard();
  await press(page, 'Devices');
  await page.getByRole('rowheader', { name }).waitFor();
  await expectAccessible(page);
  await press(page, 'Lobby');
  await press(page, 'Start');
  await phone.getByRole('heading', { name: 'Member' }).waitFor();
  await see(phone, 'Simulated');
  await expectAccessible(phone);
  await press(phone, 'Leave');
  await see(page, '1 Away');
});

test('a typed code gets a phone in, after a wrong one', async () => {
  const { origin, pathname } = new URL(demo.room.joinUrl);
  const phone = await demo.openPhone(origin);
  await phone.getByLabel('Room code').fill('0000');
  await press(phone, 'Join');
  await phone.getByRole('alert').filter({ hasText: 'code' }).waitFor();
  await phone.getByLabel('Room code').fill(pathname.slice(1).split('-')[0]!.toLowerCase());
  await press(phone, 'Join');
  await see(await demo.openDashboard(), '1 here');
});

test('an uploaded graph is run, and a bad file is explained', async () => {
  const page = await demo.openDashboard();
  await page.getByText('Parameters and graph upload').click();
  const upload = (name: string, text: string) =>
    page
      .getByLabel('Graph file')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await upload('broken.json', '{');
  await page.getByRole('alert').filter({ hasText: 'broken.json' }).waitFor();
  await upload('path.txt', 'a b\nb c\n');
  await see(page, '3 nodes, 2 edges');
  await press(page, 'Start');
  await page.getByRole('img', { name: 'Graph of 3 nodes' }).waitFor();
});

test('the presenter view works by keyboard, and never shows the host key', async () => {
  const page = await demo.openDashboard();
  await see(page, 'Scan to join');
  await page.keyboard.press('p');
  await page.keyboard.press('2');
  await page.getByRole('region', { name: 'Join late' }).waitFor();
  expect(await page.getByRole('button', { name: 'Stop' }).isVisible()).toBe(false);
  await page.keyboard.press('e');
  await see(page, 'maximal independent set');
  await expectAccessible(page);
  expect(page.url() + (await page.content())).not.toContain(demo.room.hostKey);
  await page.reload();
  await see(page, '200 ms a slot');
});

test('the dashboard says when its key is wrong', async () => {
  await see(await demo.openDashboard(`${demo.room.dashboardUrl}x`), 'host key is missing or wrong');
});

test("the phone's page is at most 150 kB gzipped", async () => {
  const html = await (await fetch(demo.room.joinUrl)).text();
  const files = new Map([['', html]]);
  // Follows every file that another names, so that the worklet and lazy chunks count too.
  for (const text of files.values()) {
    for (const [name] of text.matchAll(/[\w.-]+-[\w-]{8}\.(?:js|css|svg)\b/g)) {
      if (files.has(name)) continue;
      const response = await fetch(new URL(`/assets/${name}`, demo.room.joinUrl));
      if (response.ok) files.set(name, await response.text());
    }
  }
  expect([...files.values()].some((text) => text.includes('registerProcessor'))).toBe(true);
  const bytes = [...files.values()].reduce((sum, text) => sum + gzipSync(text).length, 0);
  expect(bytes).toBeLessThanOrEqual(150_000);
});

test('the host slows a run, wakes a node and removes it, and both pages notice a lost server', async () => {
  const phone = await demo.openPhone();
  await press(phone, 'Join');
  await see(phone, 'take part in simulated runs');
  const page = await demo.openDashboard();
  const run = await hostOf(demo.room).start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:4',
    wake: 'host',
    slotMs: 50,
  });
  await see(page, '4 Asleep');
  await press(page, 'Slower');
  await expect.poll(async () => (await run.view()).slotMs).toBeGreaterThan(50);
  await page.getByLabel('Node to act on').selectOption({ index: 2 });
  await press(page, 'Wake');
  await see(page, '3 Asleep');
  await press(page, 'Remove');
  await see(page, '1 Away');

  await phone.context().setOffline(true);
  await page.context().setOffline(true);
  await see(phone, 'Offline. Reconnecting');
  await see(page, 'The server is out of reach');
});
