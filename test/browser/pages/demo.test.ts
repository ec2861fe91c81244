import { writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, test as anyTest, beforeEach, expect, onTestFinished } from 'vitest';
import { expectAccessible } from '../../support/accessibility.ts';
import { launchChromium } from '../../support/browsers.ts';
import { scratchFile } from '../../support/cli.ts';
import { press, see, startDemoRoom } from '../../support/demo-room.ts';
import { scatteredSeats, seatedNodes } from '../../support/hall.ts';
import { lacks } from '../../support/programs.ts';
import { hostOf } from '../../support/room.ts';

const test = anyTest.skipIf(lacks('chromium'));

let browser: Browser | undefined;
let demo: Awaited<ReturnType<typeof startDemoRoom>>;
beforeEach(async () => {
  browser ??= await launchChromium();
  demo = await startDemoRoom(0, browser);
});
afterAll(() => browser?.close());
afterEach(async () => {
  await demo.close();
  expect(demo.pageErrors).toEqual([]);
});

/** Sets the pace of the run that the dashboard has started, which is made for an audience. */
async function hurry(page: Page, slotMs: number) {
  await see(page, '200 ms a slot');
  const host = hostOf(demo.room);
  const [{ id }] = (await host.call('GET', '/runs')).runs;
  await host.call('POST', `/runs/${id}/actions`, { action: 'pace', slotMs });
}

/** The phone says that it has no microphone at once, which can be before the room knows of it. */
async function joinedPhone() {
  const phone = await demo.openPhone();
  await press(phone, 'Join');
  await expect.poll(hostOf(demo.room).room).toMatchObject({ nodes: [{ status: 'failed' }] });
  return phone;
}

const slotShown = async (page: Page) =>
  Number((await page.locator('.clock b').innerText()).slice('Slot '.length));

test('one click runs a demo with bots, which the host can pause, step, review and download', async () => {
  const page = await demo.openDashboard();
  await see(page, 'Phones appear here');
  await expectAccessible(page);
  await press(page, 'Run a simulated demo with 16 bots');
  await hurry(page, 30);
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
  await page.getByRole('slider').fill('0');
  await see(page, /^Slot 0$/);
  await see(page, 'No MIS yet');
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Recording')]);
  expect(await readFile(await download.path(), 'utf8')).toContain('"action":"crash"');
  const [table] = await Promise.all([page.waitForEvent('download'), press(page, 'CSV')]);
  expect(await readFile(await table.path(), 'utf8')).toMatch(/^.*slot,/);
  await press(page, 'Compare with the ideal twin');
  await page.getByRole('status').filter({ hasText: 'ideal' }).waitFor();
  await press(page, 'All runs');
  await page.getByRole('row', { name: /simulated 16 finished/ }).waitFor();
});

test.each([
  ['Leaders among neighbours', /^\s*[3-6] Member/],
  ['Elect a leader', /^\s*1 Member/],
  ['A ring', /^\s*[6-8] Member/],
  ['Crash a member', /^\s*1 Away/],
  ['Add noise', /Missed [1-9]/],
])('the scenario "%s" shows what it promises, and ends stable', async (scenario, sign) => {
  const page = await demo.openDashboard();
  await press(page, scenario);
  await hurry(page, 20);
  await see(page, sign);
  await see(page, 'Stable MIS');
});

test.each([
  ['Wake-up wave', /^\s*1[0-5] Asleep/],
  ['Late joiners', /^\s*8 Away/],
])('the scenario "%s" begins with some nodes out of play', async (scenario, sign) => {
  const page = await demo.openDashboard();
  await press(page, scenario);
  await see(page, /^Slot \d+$/);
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
  await hurry(page, 30);
  await phone.getByRole('heading', { name: 'Member' }).waitFor();
  await see(phone, 'Simulated');
  await expectAccessible(phone);
  await page.getByLabel('Node to act on').selectOption({ index: 1 });
  await press(page, 'Crash');
  await see(phone, 'The host has crashed this phone');
  await press(page, 'Revive');
  await see(page, '0 Away');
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
  await upload('log.csv', 'time,rssi\n10,-70\n20,-71\n');
  await page.getByRole('alert').filter({ hasText: 'time | rssi' }).waitFor();
  await page.getByLabel('Columns').fill('time,rssi');
  await page.getByLabel('Columns').press('Enter');
  await see(page, '4 nodes, 2 edges');
  await upload('seats.csv', 'name,x,y\na,0,0\nb,1,0\n');
  await page.getByRole('alert').filter({ hasText: 'Give a radius' }).waitFor();
  await page.getByLabel('Radius').fill('1.5');
  await press(page, 'Read again');
  await see(page, '2 nodes, 1 edges');
  const edited = scratchFile('edited.txt', 'a b\n');
  await page.getByLabel('Graph file').setInputFiles(edited);
  await see(page, 'Read edited.txt as edge-list: 2 nodes');
  writeFileSync(edited, 'a b\nb c\nc d\n');
  await page.getByLabel('Graph file').setInputFiles(edited);
  await see(page, 'Read edited.txt as edge-list: 4 nodes');
  await upload('broken.json', '{');
  await page.locator('option', { hasText: 'edited.txt' }).waitFor({ state: 'detached' });
  await upload('path.txt', 'a b\nb c\n');
  await see(page, '3 nodes, 2 edges');
  await press(page, 'Start');
  await page.getByRole('img', { name: 'Graph of 3 nodes' }).waitFor();
});

test('a node stays where it is dragged, and is picked in the graph and named in the raster', async () => {
  const page = await demo.openDashboard();
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const graph = { names: ['Ada'], edges: [] };
  await hostOf(demo.room).start({ algorithm: 'room', medium: 'simulated', graph });
  await see(page, /^Slot [1-9]/);
  const { x, y, width, height } = (await page.locator('.draggable').boundingBox())!;
  const centre = [x + width / 2, y + height / 2] as const;
  const corner = [x + 60, y + 60] as const;
  const picked = () => page.getByLabel('Node to act on').inputValue();

  await page.mouse.move(...centre);
  await page.mouse.down();
  await page.mouse.move(...corner);
  await page.mouse.up();
  await page.mouse.click(...centre);
  await expect.poll(picked).toBe('');
  await page.mouse.click(...corner);
  await expect.poll(picked).toBe('Ada');
  expect(await page.locator('.strip [aria-current=true]').innerText()).toContain('Ada');
});

test('however short the slots, neither page changes more than three times a second', async () => {
  const [page, phone] = [await demo.openDashboard(), await joinedPhone()];
  const unruly = { graph: 'ring:8', miss: 0.4, falseAlarm: 0.2, slotMs: 10 };
  await hostOf(demo.room).start({ algorithm: 'room', medium: 'simulated', seed: 1, ...unruly });

  // A busy machine can delay changes but never add any, so the count is safe to test.
  const changesOf = (target: Page, selector: string) =>
    target.locator(selector).evaluate(async (element) => {
      const fromMs = performance.now();
      const everything = { subtree: true, childList: true, attributes: true, characterData: true };
      let count = 0;
      await new Promise<void>((resolve) => {
        new MutationObserver(() => ++count === 9 && resolve()).observe(element, everything);
      });
      return { count, seconds: (performance.now() - fromMs) / 1000 };
    });
  const watched = [changesOf(phone, '.phone[data-state]'), changesOf(page, '.verdict')];
  // One change may be under way as the count begins, and another due at once.
  for (const { count, seconds } of await Promise.all(watched)) {
    expect(count - 2).toBeLessThanOrEqual(3 * seconds);
  }
});

async function hallOf(count: number, lastReport = {}) {
  const hall = seatedNodes(demo.room.joinUrl, scatteredSeats(count));
  onTestFinished(hall.close);
  for (let at = 1; at <= count; at++) await hall.join(undefined, at === count ? lastReport : {});
  const page = await demo.openDashboard();
  await see(page, `${count} ready for sound`);
  return { page, host: hostOf(demo.room) };
}

test.each([
  ['all', {}],
  ['all but one', { floorWhilePlayingDb: -20 }],
])(
  'with six phones of which %s hear while they beep, Start elects by levels',
  async (_, lastReport) => {
    const { page, host } = await hallOf(6, lastReport);
    await press(page, 'Start');
    await see(page, 'By sound, on lanes');
    expect(await host.call('GET', '/runs')).toMatchObject({
      runs: [{ algorithm: 'levels', nodes: 6 }],
    });
  },
);

test('the lobby has the map, whose links and seats the host can change, and warns of a short reach', async () => {
  const { page, host } = await hallOf(30);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await press(page, 'Call the roll');
  await page.getByRole('slider', { name: 'Neighbours' }).fill('2');
  await expect.poll(host.room).toMatchObject({ nearest: 2 });
  await expectAccessible(page);
  const [x, y] = (await host.room()).nodes[0].position;
  await press(page, 'Mirror');
  await expect.poll(async () => (await host.room()).nodes[0].position).toEqual([-x, y]);

  await page.getByRole('combobox', { name: 'Graph' }).selectOption('Open air');
  await page.getByRole('slider', { name: 'Reach' }).fill('0.3');
  await see(page, 'seldom gives a stable MIS');
  await press(page, 'Link the 2 nearest');
  await see(page, 'On lanes');
});

test('a lobby that stays empty gives hints about the network', async () => {
  const page = await demo.openDashboard();
  await page.clock.install();
  await page.reload();
  await see(page, 'Nobody arriving?');
  expect(await page.getByText('hotspot').isVisible()).toBe(false);
  await expect
    .poll(async () => {
      await page.clock.fastForward(20_000);
      return page.getByText('hotspot').isVisible();
    })
    .toBe(true);
});

test('the dashboard says when its key is wrong', async () => {
  await see(await demo.openDashboard(`${demo.room.dashboardUrl}x`), 'host key is missing or wrong');
});

/** Follows every file that another names, so that the worklet and lazy chunks count too. */
async function filesOf(url: string): Promise<string[]> {
  const files = new Map([['', await (await fetch(url)).text()]]);
  for (const text of files.values()) {
    for (const [name] of text.matchAll(/[\w.-]+-[\w-]{8}\.(?:js|css|svg)\b/g)) {
      if (files.has(name)) continue;
      const response = await fetch(new URL(`/assets/${name}`, url));
      if (response.ok) files.set(name, await response.text());
    }
  }
  return [...files.values()];
}

test("the phone's page is at most 150 kB gzipped, and the dashboard starts without Tone", async () => {
  const files = await filesOf(demo.room.joinUrl);
  expect(files.some((text) => text.includes('registerProcessor'))).toBe(true);
  expect(files.reduce((sum, text) => sum + gzipSync(text).length, 0)).toBeLessThanOrEqual(150_000);
  const holdsTone = (texts: string[]) => texts.some((text) => text.includes('ToneBufferSource'));
  expect(holdsTone(files)).toBe(true);

  const dashboard = await demo.openDashboard();
  await see(dashboard, 'Scan to join');
  const loaded = await dashboard.evaluate(() => {
    const scripts = performance
      .getEntriesByType('resource')
      .filter(({ name }) => name.endsWith('.js'));
    return Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()));
  });
  expect(loaded.length).toBeGreaterThan(0);
  expect(holdsTone(loaded)).toBe(false);
});

test('the host slows a run, wakes a node and removes it, and both pages notice a lost server', async () => {
  const [page, phone] = [await demo.openDashboard(), await joinedPhone()];
  await hostOf(demo.room).start({
    algorithm: 'room',
    medium: 'simulated',
    graph: 'ring:4',
    wake: 'host',
    slotMs: 50,
  });
  await see(page, '4 Asleep');
  await press(page, 'Slower');
  await see(page, '100 ms a slot');
  await press(page, 'Faster');
  await see(page, '50 ms a slot');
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

test('the empty lobby offers a rehearsal, which is labelled as simulated from the roll call to its end', async () => {
  const page = await demo.openDashboard();
  const bar = page.getByRole('region', { name: 'Rehearsal' });
  await press(page, 'Rehearse with 40 modelled phones');
  await see(page, '40 here');
  expect(await bar.innerText()).toContain('Simulated');
  await expectAccessible(page);

  // A smaller hall leaves the cores to the browser.
  await hostOf(demo.room).call('PUT', '/rehearsal', { phones: 6 });
  await see(page, '6 ready for sound');
  await press(page, 'Start');
  await see(page, 'Quiet, please.');
  await see(page, 'Stable MIS');
  await press(page, 'Pause');
  await press(page, 'Add a latecomer');
  await see(page, '1 waiting to join');
  await expectAccessible(page);
  await press(page, 'Let 1 in now');
  await page.getByRole('button', { name: 'Call the roll again' }).waitFor();
  await press(page, 'Resume');
  await page.getByRole('img', { name: 'Graph of 7 nodes' }).waitFor();
  expect(await bar.innerText()).toContain('Simulated');

  await press(page, 'End the rehearsal');
  await see(page, 'Phones appear here');
  expect(await bar.count()).toBe(0);
});
