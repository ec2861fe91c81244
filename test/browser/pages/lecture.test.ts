import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, test as anyTest, beforeEach, expect } from 'vitest';
import { expectAccessible } from '../../support/accessibility.ts';
import { launchChromium } from '../../support/browsers.ts';
import { press, see, startDemoRoom } from '../../support/demo-room.ts';
import { lacks } from '../../support/programs.ts';
import { hostOf } from '../../support/room.ts';

const test = anyTest.skipIf(lacks('chromium'));

let browser: Browser | undefined;
let demo: Awaited<ReturnType<typeof startDemoRoom>>;
let host: ReturnType<typeof hostOf>;
beforeEach(async () => {
  browser ??= await launchChromium();
  demo = await startDemoRoom(0, browser);
  host = hostOf(demo.room);
});
afterAll(() => browser?.close());
afterEach(async () => {
  await demo.close();
  expect(demo.pageErrors).toEqual([]);
});

async function openPresenter() {
  const page = await demo.openDashboard();
  await page.setViewportSize({ width: 1920, height: 1080 });
  await see(page, 'Scan to join');
  await page.keyboard.press('p');
  await page.locator('.presenter').waitFor();
  return page;
}

/** What is too small, off the screen or on top of something else. */
function flawsOf(page: Page) {
  return page.locator('.presenter').evaluate((view) => {
    const texts = document.createTreeWalker(view, NodeFilter.SHOW_TEXT);
    const things = [...view.querySelectorAll('.node .body')].map((body) => ({
      name: body.parentElement.textContent,
      box: body.getBoundingClientRect(),
    }));
    const flaws = [];
    while (texts.nextNode()) {
      const { parentElement, textContent: name } = texts.currentNode;
      if (!name.trim() || parentElement.closest('.leave')) continue;
      if (Number.parseFloat(getComputedStyle(parentElement).fontSize) < 27.99)
        flaws.push(`${name} is small`);
      if (parentElement.closest('.node')) continue;
      const range = document.createRange();
      range.selectNode(texts.currentNode);
      things.push(...[...range.getClientRects()].map((box) => ({ name, box })));
    }
    const slack = 6;
    for (const [at, { name, box }] of things.entries()) {
      if (box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight)
        flaws.push(`${name} is cut off`);
      for (const other of things.slice(0, at)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > slack && down > slack) flaws.push(`${name} covers ${other.name}`);
      }
    }
    return flaws;
  });
}

test.each([6, 40, 100, 256])(
  'the back row can read the presenter view of %i nodes',
  async (count) => {
    await host.call('PUT', '/room/bots', { count });
    const page = await openPresenter();
    await page
      .locator('.node')
      .nth(count - 1)
      .waitFor();
    expect(await flawsOf(page)).toEqual([]);

    const run = await host.start({
      scenario: 'algorithm-4',
      medium: 'simulated',
      seed: 1,
      slots: 20,
      slotMs: 5,
    });
    await see(page, 'Over at slot 19');
    await see(page, 'It assumes');
    expect((await run.view()).scenario).toBe('algorithm-4');
    expect(await flawsOf(page)).toEqual([]);
  },
);

test('a lecture by keyboard alone: a run, a crash with its story, another run and their comparison', async () => {
  const page = await openPresenter();
  await page.keyboard.press('1');
  await see(page, 'Stable MIS');
  await page.keyboard.press('c');
  await see(page, /a member, was crashed\. .* took over/);
  await expectAccessible(page);
  const [{ id }] = (await host.call('GET', '/runs')).runs;
  const { text, nodes } = (await host.call('GET', `/runs/${id}`)).events.at(-1);
  // Only these names are hidden when the host hides typed ones.
  expect(nodes).toContain(text.split(',')[0]);
  await page.reload();
  await page
    .locator('.presenter')
    .getByText(/was crashed/)
    .waitFor();

  await page.keyboard.press('f');
  await see(page, 'Press f again to end this run');
  expect((await host.call('GET', '/runs')).runs).toMatchObject([{ status: 'running' }]);
  await host.call('POST', `/runs/${id}/stop`);
  await see(page, 'Over at slot');
  await page.keyboard.press('f');
  await see(page, 'It assumes');
  await see(page, 'Stable MIS');
  await page.keyboard.press('v');
  await page.getByRole('row', { name: /Algorithm 4.*log² n = 16/ }).waitFor();
  await page.getByRole('row', { name: /Levels.*not in the paper/ }).waitFor();
  expect(await flawsOf(page)).toEqual([]);

  await page.keyboard.press('e');
  await see(page, 'maximal independent set');
  expect(await flawsOf(page)).toEqual([]);
  expect(page.url() + (await page.content())).not.toContain(demo.room.hostKey);
});

test('the pace has limits in words, keys outlive a slider, and a folded field shows its own fault', async () => {
  const page = await demo.openDashboard();
  await page.getByRole('combobox', { name: 'Algorithm' }).selectOption('levels');
  await page.getByText('Parameters and graph upload').click();
  await page.getByLabel(/^top:/).fill('9999');
  await page.getByText('Parameters and graph upload').click();
  await press(page, 'Start');
  await page.getByLabel(/^top:/).and(page.locator(':invalid')).waitFor();

  await host.start({ algorithm: 'room', medium: 'simulated', graph: 'ring:4', slotMs: 10_000 });
  await see(page, '10000 ms a slot');
  await page.keyboard.press('-');
  await see(page, 'Already as slow as it can be');
  await page.keyboard.press('Escape');
  await page.getByText('Already as slow').waitFor({ state: 'hidden' });
});

test('a paused run explains a node, also to a dashboard that came late', async () => {
  const run = await host.start({
    algorithm: 'levels',
    medium: 'simulated',
    graph: 'ring:4',
    slotMs: 1,
  });
  await expect.poll(async () => (await run.view()).slot).toBeGreaterThan(700);
  await run.act('pause');
  const page = await demo.openDashboard();
  await page.getByLabel('Node to act on').selectOption({ index: 1 });
  await page.locator('.variables').getByText('level').waitFor();
  await expectAccessible(page);
});

test('a phone that closes its tab and scans again is the same node', async () => {
  const context = await demo.browser.newContext();
  const scan = async () => {
    const phone = await context.newPage();
    await phone.goto(demo.room.joinUrl);
    return phone;
  };
  const first = await scan();
  await press(first, 'Join');
  await first.getByRole('heading', { name: 'Fox' }).waitFor();
  await first.goto('about:blank');

  const second = await scan();
  await see(second, 'Welcome back, Fox');
  await press(second, 'Join');
  await second.getByRole('heading', { name: 'Fox', exact: true }).waitFor();
  expect((await host.room()).nodes).toMatchObject([{ name: 'Fox' }]);
});
