import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launchChromium, launchFirefox } from './browsers.ts';
import { serveProcess } from './serve.ts';
import { openVirtualAir } from './virtual-air.ts';
import { launchWebKit } from './webkit.ts';

const ENGINES = { chromium: launchChromium, firefox: launchFirefox, webkit: launchWebKit };

export function clique(nodeCount: number): number[][] {
  return [...Array(nodeCount).keys()].flatMap((b) => [...Array(b).keys()].map((a) => [a, b]));
}

export function openAcousticRoom(nodeCount: number, edges: number[][], flags?: string[]) {
  return openRoomOn(openVirtualAir(nodeCount, edges), nodeCount, flags);
}

/** The built server, and a browser process for each node of the air that is opening. Node i is named "i". */
export async function openRoomOn(opening, nodeCount: number, flags?: string[]) {
  const dataFolder = mkdtempSync(join(tmpdir(), 'beeproom-'));
  const [air, room] = await Promise.all([opening, serveProcess(dataFolder, flags)]);
  const browsers = [];

  /** Opens the page, and returns it with the way to tap Join. */
  async function open(
    node: number,
    {
      microphone = 'allow',
      engine = 'chromium',
      prepare = undefined,
      url = `${room.joinUrl}?name=${node}`,
      viewport = { width: 360, height: 640 },
    } = {},
  ) {
    const env = air.envOf(node);
    if (engine === 'webkit') await air.makeDefault(node);
    const browser = await ENGINES[engine]({ env, microphone });
    browsers.push(browser);
    const phone = {
      ignoreHTTPSErrors: true,
      viewport,
      reducedMotion: 'reduce',
    };
    const page = await browser.newPage(engine === 'chromium' ? phone : undefined);
    await prepare?.(page);
    await page.goto(engine === 'chromium' ? url : url.replace('https:', 'http:'));
    return page;
  }

  /** Taps Join on each page, and waits until every set-up has ended, well or badly. */
  async function tapJoin(pages) {
    const expected = Object.keys(await room.statuses()).length + pages.length;
    await Promise.all(pages.map((page) => page.locator('button').click()));
    for (let tries = 0; tries < 300; tries++) {
      const statuses = Object.values(await room.statuses());
      if (
        statuses.length === expected &&
        statuses.every((status) => status === 'ready' || status === 'failed')
      ) {
        return;
      }
      await setTimeout(100);
    }
    throw new Error(
      `The nodes did not finish their set-up: ${JSON.stringify((await room.room()).nodes)}`,
    );
  }

  return {
    ...room,
    air,
    browsers,
    open,
    tapJoin,
    async fill() {
      const pages = await Promise.all(Array.from({ length: nodeCount }, (_, node) => open(node)));
      await tapJoin(pages);
      return pages;
    },
    async close() {
      await Promise.all(browsers.map((browser) => browser.close()));
      await Promise.all([room.close(), air.close()]);
      rmSync(dataFolder, { recursive: true, force: true });
    },
  };
}
