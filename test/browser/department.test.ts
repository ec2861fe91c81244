import { expect, onTestFinished, test } from 'vitest';
import { expectAccessible } from '../support/accessibility.ts';
import { clique } from '../support/acoustic-room.ts';
import { launchChromium } from '../support/browsers.ts';
import { freePort, openCaddy } from '../support/caddy.ts';
import { scratchFolder } from '../support/cli.ts';
import { press, see } from '../support/demo-room.ts';
import { lacks } from '../support/programs.ts';
import { serveProcess } from '../support/serve.ts';
import { openVirtualAir } from '../support/virtual-air.ts';

async function openPage(url: string, options = {}) {
  const browser = await launchChromium(options);
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ ignoreHTTPSErrors: true, reducedMotion: 'reduce' });
  page.setDefaultTimeout(90_000);
  await page.goto(url);
  return page;
}

test.skipIf(lacks('chromium', 'pulseaudio', 'pactl', 'caddy'))(
  'behind Caddy and under a path, a lecturer makes a room in which two phones elect by sound',
  async () => {
    const port = await freePort();
    const site = `https://127.0.0.1:${port}/beep`;
    const server = await serveProcess(scratchFolder(), ['--rooms', '--public-url', `${site}/`]);
    onTestFinished(() => server.close());
    const caddy = await openCaddy(port, new URL(server.apiUrl).host);
    onTestFinished(caddy.close);
    const air = await openVirtualAir(2, clique(2));
    onTestFinished(() => air.close());

    const host = await openPage(site);
    await host.getByRole('link', { name: 'Make a room' }).click();
    await host.getByLabel('key').fill('a guess');
    await press(host, 'New room');
    await see(host, 'That is not the key');
    await expectAccessible(host);
    await host.getByLabel('key').fill(server.createKey);
    await press(host, 'New room');
    await see(host, `127.0.0.1:${port}/beep`);
    await host.reload();
    const [code] = (await host.locator('.code').innerText()).split(' ').slice(-1);

    const phones = await Promise.all(
      [0, 1].map((node) => openPage(site, { env: air.envOf(node), microphone: 'allow' })),
    );
    for (const phone of phones) {
      await phone.getByLabel('Room code').fill(code.toLowerCase());
      await press(phone, 'Join');
    }
    await see(host, '2 ready for sound');
    await press(host, 'Call the roll');
    await see(host, 'Links: 1');
    await host.getByLabel('Reach').fill('1');
    await see(host, 'Links: 1.');
    await press(host, 'Start');
    await see(host, 'By sound');
    await see(host, 'Stable MIS');
    const headings = () => Promise.all(phones.map((phone) => phone.locator('h1').innerText()));
    await expect.poll(async () => (await headings()).sort()).toEqual(['Member', 'Quiet']);

    await press(host, 'Devices');
    await see(host, 'websocket');
    host.on('dialog', (dialog) => dialog.accept());
    await press(host, 'Delete this room');
    await see(phones[0], 'The host has deleted this room.');
    await see(host, 'A room for your lecture');
  },
);
