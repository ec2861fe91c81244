import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { simulate, startSimulatedRoom } from '../../../server/index.ts';
import { expectAccessible } from '../../support/accessibility.ts';
import { awaitText, clickButton, textOf } from '../../support/any-browser.ts';
import { launchChromium, launchFirefox } from '../../support/browsers.ts';
import { beeproom, scratchFile, scratchFolder } from '../../support/cli.ts';
import { press, see } from '../../support/demo-room.ts';
import { algorithmWith, fragmentOf, writePlayground } from '../../support/playground.ts';
import { lacks } from '../../support/programs.ts';

const fixture = (name: string) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'beeproom-'));
let onDisk: string;
beforeAll(async () => {
  onDisk = await writePlayground(folder);
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Gives the way to open a page in one browser, which lasts for the tests around the call. */
function browserFor(launch) {
  let browser;
  afterAll(() => browser?.close());
  return async (url: string, size = { width: 1280, height: 720 }) => {
    browser ??= await launch();
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      // Firefox counts what the page's policy has blocked among its errors.
      expect(errors.filter((error) => !/blocked .* at \w+:\/\/127/.test(error))).toEqual([]);
    });
    await (page.setViewportSize ?? page.setViewport).call(page, size);
    await page.goto(url);
    return page;
  };
}

test('the page is under 1.5 MB, and the command replaces no file', async () => {
  expect(statSync(fileURLToPath(onDisk)).size).toBeLessThan(1.5e6);
  expect(await beeproom('playground', '--out', fileURLToPath(onDisk))).toMatchObject({ code: 2 });
});

describe.skipIf(lacks('chromium', 'firefox')).each([
  ['Chromium', launchChromium],
  ['Firefox', launchFirefox],
])('in %s', (_, launch) => {
  const open = browserFor(launch);

  test('from disk, Run elects what sim elects, and a crash is repaired', async () => {
    const page = await open(onDisk);
    await clickButton(page, 'Run');
    await awaitText(page, 'Stable MIS');
    const [{ slots, mis }] = simulate({
      algorithm: 'levels',
      graph: 'grid:4x6',
      seed: 1,
      hold: 20,
    }).runs;
    await awaitText(page, `Since slot ${slots - 1},`);
    expect(await textOf(page)).toMatch(new RegExp(`\\b${mis.length}\\s+Member`));
    await clickButton(page, 'Crash a member');
    await awaitText(page, /Stable MIS.*\b1\s+Away/s);
  });

  test('a mistake, and a loop without end, are shown at their lines', async () => {
    for (const [body, said] of [
      ['yield BEEP;\nyield BEEP +;', 'Line 6: Unexpected token'],
      ['yield BEEP;\nyield LISTEN;\nnode.missing();', /Line 7: .*not a function/],
      ["yield BEEP;\nthrow 'boom';", /Line 6: .*boom/],
      ['yield BEEP;\nwhile (true) {}', /Line 6: .*without a yield/],
    ]) {
      const page = await open(onDisk + fragmentOf({ code: algorithmWith(body) }));
      await awaitText(page, 'came from a link');
      await clickButton(page, 'Run');
      await awaitText(page, said);
      await expect
        .poll(() =>
          page.evaluate(
            `document.querySelector('.cm-lintRange-error')?.closest('.cm-line').textContent`,
          ),
        )
        .toBe(body.split('\n').at(-1));
    }
  });

  test('code that hangs where no loop is counted is stopped, and the page goes on', async () => {
    const page = await open(
      onDisk + fragmentOf({ code: algorithmWith("(0, eval)('for (;;);');") }),
    );
    await awaitText(page, 'came from a link');
    await clickButton(page, 'Run');
    await awaitText(page, 'was stopped');
    await clickButton(page, 'Add a node');
    await awaitText(page, '7 nodes');
  });

  test("a link's code waits for a click, and then reaches no network, storage or host key", async () => {
    const requests = [];
    const witness = createServer((request, response) =>
      response.end(String(requests.push(request.url))),
    );
    witness.on('upgrade', (request, socket) => socket.end(String(requests.push(request.url))));
    await once(witness.listen(0, '127.0.0.1'), 'listening');
    const room = await startSimulatedRoom();
    onTestFinished(() => Promise.all([room.close(), witness.close()]));
    const url = `http://127.0.0.1:${witness.address().port}/`;
    const code = algorithmWith(`
      const tries = {
        fetch: () => fetch('${url}fetch', { mode: 'no-cors' }),
        script: () => (0, eval)('importScripts("${url}script")'),
        module: () => (0, eval)('import("${url}module")'),
        socket: () => new Promise((open, fail) => Object.assign(new WebSocket('${url.replace('http', 'ws')}'), { onopen: open, onerror: fail })),
        database: () => new Promise((open, fail) => Object.assign(indexedDB.open('x'), { onsuccess: open, onerror: fail })),
        cache: () => caches.open('x'),
        key: () => sessionStorage.getItem('beeproom.hostKey'),
        arithmetic: () => 1 + 1,
      };
      let outcomes;
      Promise.allSettled(Object.values(tries).map(async (work) => work())).then((all) => { outcomes = all; });
      while (!outcomes) yield LISTEN;
      throw new Error('Reached: ' + Object.keys(tries).filter((_, at) => outcomes[at].status === 'fulfilled') + ', from origin ' + origin);`);

    // The tab has been the dashboard, and so holds the host key.
    const page = await open(room.dashboardUrl);
    await awaitText(page, 'Scan to join');
    await page.goto(
      new URL(`/playground${fragmentOf({ code, graph: 'path:1' })}`, room.dashboardUrl).href,
    );
    await awaitText(page, 'came from a link');
    await awaitText(page, 'const tries');
    expect(await textOf(page)).not.toContain('Slot 0');
    await clickButton(page, 'Run');
    await awaitText(page, /Reached: \w.*, from origin \w/);
    expect(await textOf(page)).toContain('Reached: arithmetic, from origin null');
    expect(requests).toEqual([]);
  });

  test('an exported report shows its run, beside its figures', async () => {
    const out = scratchFolder();
    await beeproom('export', fixture('recording-v2.jsonl'), '--format', 'html', '--out', out);
    const page = await open(pathToFileURL(join(out, 'recording-v2.html')).href);
    await awaitText(page, 'Missed beeps');
    const viewer = `document.getElementById('viewer').shadowRoot`;
    const shownSlot = async () =>
      Number(await page.evaluate(`${viewer}?.querySelector('.clock b').textContent.slice(5)`));
    await expect.poll(shownSlot).toBe(0);
    await page.evaluate(`${viewer}.querySelector('button.primary').click()`);
    await expect.poll(shownSlot).toBeGreaterThan(1);
    await page.evaluate(`{
      ${viewer}.querySelector('.controls button:not(.primary)').click();
      const picker = ${viewer}.querySelector('select');
      picker.selectedIndex = 1;
      picker.dispatchEvent(new Event('change'));
    }`);
    await expect
      .poll(() => page.evaluate(`${viewer}.querySelector('.excerpt [aria-current]')?.textContent`))
      .toContain('yield');
  });
});

describe.skipIf(lacks('chromium'))('the playground', () => {
  const open = browserFor(launchChromium);
  const choose = (page, path: string) => page.locator('input[type=file]').setInputFiles(path);

  test('works by keyboard alone, on a screen of a phone, and passes the accessibility check', async () => {
    const page = await open(onDisk, { width: 360, height: 720 });
    async function tabTo(name: string) {
      const focused = () =>
        page.evaluate(
          `document.activeElement.ariaLabel ?? (document.activeElement.labels?.[0] ?? document.activeElement).textContent`,
        );
      for (let tabs = 0; !(await focused()).startsWith(name); tabs++) {
        if (tabs > 60) throw new Error(`Tab never reaches ${name}.`);
        await page.keyboard.press('Tab');
      }
    }
    async function use(name: string, key = 'Enter') {
      await tabTo(name);
      await page.keyboard.press(key);
    }
    await use('Edit the code');
    await use('Add a node');
    await use('Node', 'ArrowDown');
    await use('Other node', 'End');
    await use('Link or unlink');
    await see(page, '25 nodes, 39 edges');
    await expectAccessible(page);

    await use('Step');
    await see(page, 'Slot 0');
    await use('Step');
    await see(page, 'Slot 1');
    await use('Slot', 'ArrowLeft');
    await see(page, 'Slot 0');
    await expectAccessible(page);
    await use("The algorithm's code", 'Control+Enter');
    await see(page, 'Stable MIS');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  test('ten quick steps are ten slots, a node explains itself, and a crash goes on from the slot shown', async () => {
    const page = await open(onDisk);
    await page.getByRole('combobox', { name: 'Pace' }).selectOption('20');
    await page.getByRole('button', { name: 'Step' }).evaluate((button) => {
      for (let clicks = 0; clicks < 10; clicks++) button.click();
    });
    await see(page, /^Slot 9$/);
    await page.getByRole('slider').fill('2');
    await page.getByLabel('Node to act on').selectOption('1');
    await see(page, /In slot 2, \S+ 1/);
    expect(await page.locator('.excerpt [aria-current]').innerText()).toContain('yield beeps');
    expect(await page.locator('.variables').innerText()).toMatch(/level -?\d/);
    await expectAccessible(page);

    await press(page, 'Crash');
    await see(page, '1 Away');
    await page.getByRole('slider').fill('3');
    await see(page, /In slot 3, \S+ 1 took no part/);
  });

  test('after a throw, Step goes through the slots before it', async () => {
    const code = algorithmWith("yield BEEP; yield LISTEN; yield BEEP; yield BEEP;\nthrow 'boom';");
    const page = await open(onDisk + fragmentOf({ code }));
    await see(page, 'came from a link');
    await press(page, 'Run');
    await see(page, /Line 6: .*boom/);
    await page.getByRole('slider').fill('0');
    await press(page, 'Step');
    await see(page, /^Slot 1$/);
    await see(page, /Line 6: .*boom/);
  });

  test('clicks add a node, link it and unlink it', async () => {
    const page = await open(onDisk + fragmentOf({ code: algorithmWith(''), graph: 'path:1' }));
    await see(page, '1 node, 0 edges');
    const canvas = page.locator('.graph canvas');
    const { width, height } = await canvas.boundingBox();
    const click = (share: number) =>
      canvas.click({ position: { x: share * width, y: height / 2 - 8 } });
    await click(0.9);
    await see(page, '2 nodes, 0 edges');
    // The view now fits the two, which lie level.
    const picked = () => page.getByLabel('Node', { exact: true }).inputValue();
    await page.evaluate('new Promise((done) => setTimeout(requestAnimationFrame, 100, done))');
    const ends = [0.2, 0.8];
    for (const edges of [1, 0]) {
      await click(ends[0]);
      await expect.poll(picked).toBe('0');
      await click(ends[1]);
      await see(page, `2 nodes, ${edges} edge`);
    }
  });

  test('edited code is saved as a file that sim takes, and a link brings the whole case back', async () => {
    const page = await open(onDisk);
    await page.getByLabel('Algorithm').selectOption('luby');
    await page.getByLabel('Missed beeps').selectOption('0.05');
    await page.getByLabel('Seed').fill('7');
    await press(page, 'Edit the code');
    await page.getByRole('textbox', { name: "The algorithm's code" }).press('Control+Home');
    await page.keyboard.type('// Mine, Zoë\n');
    await press(page, 'Add a node');

    const download = page.waitForEvent('download');
    await press(page, 'Save');
    expect((await download).suggestedFilename()).toBe('my-luby.ts');
    const code = readFileSync(await (await download).path(), 'utf8');
    expect(code).toMatch(/^\/\/ Mine, Zoë/);
    expect(
      await beeproom('sim', '--algorithm', scratchFile('my-luby.ts', code), '--graph', 'ring:9'),
    ).toMatchObject({ code: 0 });

    await press(page, 'Share a link');
    await see(page, 'The link');
    const visitor = await open(page.url());
    await visitor.getByRole('textbox', { name: "The algorithm's code" }).press('Control+Home');
    await see(visitor, '// Mine, Zoë');
    await see(visitor, '25 nodes, 38 edges');
    expect(await visitor.getByLabel('Seed').inputValue()).toBe('7');
    expect(await visitor.getByLabel('Missed beeps').inputValue()).toBe('0.05');
    await see(await open(page.url().slice(0, -40)), 'The link is damaged or cut short');
  });

  async function typeInCode(page, text: string) {
    await page.getByRole('textbox', { name: "The algorithm's code" }).press('Control+Home');
    await page.keyboard.type(text);
  }
  const valuesOf = (page, ...labels: string[]) =>
    Promise.all(labels.map((label) => page.getByLabel(label).first().inputValue()));
  const menu = (page, name: string) => page.getByRole('combobox', { name });

  test('work outlives a reload, also after a link was shared, and what was replaced can be had back', async () => {
    const page = await open(onDisk);
    await press(page, 'Edit the code');
    await typeInCode(page, '// First\n');
    await press(page, 'Add a node');
    await press(page, 'Share a link');
    await see(page, 'The link');
    await typeInCode(page, '// Second\n');
    await page.reload();
    await typeInCode(page, '');
    await see(page, '// Second');
    await see(page, '25 nodes, 38 edges');
    expect(page.url()).toBe(onDisk);

    await menu(page, 'Graph').selectOption('ring:16');
    await menu(page, 'Algorithm').selectOption('luby');
    await page.reload();
    await see(page, '16 nodes, 16 edges');
    await menu(page, 'Graph').selectOption({ label: 'Earlier: 25 nodes, 38 edges' });
    await menu(page, 'Algorithm').selectOption({ label: 'Earlier: my-levels' });
    await typeInCode(page, '');
    await see(page, '// Second');
    await see(page, /^25 nodes, 38 edges/);
    expect(await page.locator('option', { hasText: 'Earlier' }).count()).toBe(0);
  });

  test('after Back and Forward, the run is what the menus show, and what sim gives', async () => {
    const page = await open('about:blank');
    await page.goto(onDisk);
    await menu(page, 'Algorithm').selectOption('luby');
    await menu(page, 'Graph').selectOption('ring:16');
    await menu(page, 'Pace').selectOption('20');
    await page.getByLabel('Seed').fill('-3');
    await page.keyboard.press('Tab');
    await see(page, 'The seed must be a whole number');
    await page.getByLabel('Seed').fill('007');
    await page.keyboard.press('Tab');
    await page.goBack();
    await page.goForward();
    await see(page, '16 nodes, 16 edges');
    expect(await valuesOf(page, 'Algorithm', 'Seed', 'Pace')).toEqual(['luby', '7', '20']);
    await press(page, 'Run');
    const [{ slots }] = simulate({ algorithm: 'luby', graph: 'ring:16', seed: 7, hold: 5 }).runs;
    await see(page, `Since slot ${slots - 1},`);
  });

  test("a link repeats crashes in their slots, and a link's code is not stored", async () => {
    const page = await open(onDisk);
    await menu(page, 'Pace').selectOption('20');
    await press(page, 'Edit the code');
    await typeInCode(page, '// Of the sender\n');
    await press(page, 'Run');
    await see(page, 'Stable MIS');
    await page.locator('.controls select').selectOption('0');
    await page.getByRole('button', { name: 'Crash', exact: true }).click();
    await awaitText(page, /Stable MIS.*\b1\s+Away/s);
    await press(page, 'Revive');
    await awaitText(page, /Stable MIS.*\b0\s+Away/s);
    await press(page, 'Crash a member');
    await awaitText(page, /Stable MIS.*\b1\s+Away/s);
    const outcomeOf = async (shown) => /Since slot \d+,|$/.exec(await textOf(shown))[0];
    const slotOf = async (shown) => Number(/Slot (\d+)/.exec(await textOf(shown))?.[1]);
    const settledSlot = (await slotOf(page)) + 40;
    await expect.poll(() => slotOf(page)).toBeGreaterThan(settledSlot);
    await press(page, 'Share a link');
    await see(page, 'The link');

    const visitor = await open(page.url());
    await see(visitor, 'came from a link');
    await menu(visitor, 'Pace').selectOption('20');
    await visitor.reload();
    await press(visitor, 'Run');
    await expect.poll(() => slotOf(visitor)).toBeGreaterThan(settledSlot);
    expect(await outcomeOf(visitor)).toBe(await outcomeOf(page));
    expect(await textOf(visitor)).toMatch(/Stable MIS.*\b1\s+Away/s);
    const storage = await visitor.evaluate('JSON.stringify([localStorage, sessionStorage])');
    expect(storage).toContain('upsets');
    expect(storage).not.toContain('Of the sender');
  });

  test('Back from a link brings the work back, and a link to own code loses none', async () => {
    const page = await open(onDisk);
    await press(page, 'Edit the code');
    await typeInCode(page, '// Mine\n');
    await menu(page, 'Graph').selectOption('path:8');
    await page.goto(onDisk + fragmentOf({ code: algorithmWith('// Theirs') }));
    await see(page, '6 nodes, 6 edges');
    await page.goBack();
    await see(page, '8 nodes, 7 edges');
    await page.reload();
    await typeInCode(page, '');
    await see(page, '// Mine');

    await press(page, 'Share a link');
    await see(page, 'The link');
    const link = page.url();
    await page.goto('about:blank');
    await page.goto(onDisk);
    await page.evaluate('sessionStorage.clear()');
    await page.goto('about:blank');
    await page.goto(link);
    await see(page, 'came from a link');
    await menu(page, 'Algorithm').selectOption('luby');
    await menu(page, 'Algorithm').selectOption({ label: 'Earlier: my-levels' });
    await typeInCode(page, '');
    await see(page, '// Mine');
  });

  test('a new tab offers the work of one that was closed', async () => {
    const context = await (await open(onDisk)).context().browser().newContext();
    onTestFinished(() => context.close());
    const [first, second] = [await context.newPage(), await context.newPage()];
    await first.goto(onDisk);
    await press(first, 'Add a node');
    await first.goto('about:blank');
    await second.goto(onDisk);
    await see(second, '24 nodes, 38 edges');
    await menu(second, 'Graph').selectOption({ label: 'Earlier: 25 nodes, 38 edges' });
    await see(second, /^25 nodes, 38 edges/);
  });

  test('opens graphs and recordings, and names what is wrong with a file', async () => {
    const page = await open(onDisk);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['source,target\n"<b>a, b</b>",c\nc,d\n'], 'links.csv'));
      return transfer;
    });
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await see(page, '3 nodes, 2 edges');
    await press(page, 'Run');
    await see(page, 'Stable MIS');
    expect(await textOf(page)).toContain('<b>a, b</b>');
    await choose(page, scratchFile('g.dot', 'graph { a -- b -- c -- d }'));
    await see(page, 'Read g.dot as dot: 4 nodes');

    await choose(page, fixture('recording-v1.jsonl'));
    await press(page, 'Step back');
    const lines = readFileSync(fixture('recording-v2.jsonl'), 'utf8').split('\n');
    await choose(page, scratchFile('torn.jsonl', lines.with(3, '{').join('\n')));
    await see(page, 'torn.jsonl: line 4');
  });

  test('plays a sound for each slot with a beep, once it is asked to', async () => {
    const page = await open(
      onDisk + fragmentOf({ code: algorithmWith('yield BEEP; yield LISTEN; yield BEEP;') }),
    );
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype;
      window.peaks = [];
      AudioBufferSourceNode.prototype.start = function (...when) {
        window.peaks.push(Math.max(...this.buffer.getChannelData(0)));
        start.apply(this, when);
      };
    });
    await page.getByLabel('Beep aloud').check();
    await press(page, 'Run');
    await see(page, /^Slot [4-9]$/);
    const peaks = await page.evaluate('window.peaks');
    expect(peaks).toHaveLength(2);
    expect(Math.min(...peaks)).toBeGreaterThan(0.02);
  });
});
