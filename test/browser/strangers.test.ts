import { readFile } from 'node:fs/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FAULTS } from '../../shared/protocol/faults.ts';
import { openAcousticRoom } from '../support/acoustic-room.ts';
import { ownCertificate } from '../support/certificate.ts';
import { scratchFolder } from '../support/cli.ts';
import { press, see } from '../support/demo-room.ts';
import { scriptFeatures } from '../support/floor.ts';
import { lacks } from '../support/programs.ts';
import { openTlsProxy } from '../support/tls-proxy.ts';

/** One phone on virtual air, whose browser is changed by `fake` before the page's own script runs. */
async function phoneWith(fake, argument?, flags?) {
  const room = await openAcousticRoom(1, [], flags);
  onTestFinished(room.close);
  const page = await room.open(0, { prepare: (page) => page.addInitScript(fake, argument) });
  return { room, page };
}

async function expectElected(room) {
  const run = await room.start({ algorithm: 'levels', seed: 1 });
  await expect.poll(run.view).toMatchObject({ states: { 0: 'mis' } });
}

/** Everything at once: a browser at the floor, on a crowded network, with cookies blocked. */
function beAnOldIPhone(newer) {
  const typedArray = Object.getPrototypeOf(Float32Array);
  const owners = newer.map(({ owner }) => (owner === 'TypedArray' ? typedArray : window[owner]));
  for (const [at, { name }] of newer.entries()) {
    for (const holder of [owners[at], owners[at]?.prototype])
      if (holder) Reflect.deleteProperty(holder, name);
  }
  window.structuredClone = undefined;
  window.WebSocket = class {
    close() {}
  };
  Object.defineProperty(window, 'sessionStorage', {
    get() {
      throw new DOMException('The operation is insecure.', 'SecurityError');
    },
  });
  setInterval(() => navigator.mediaDevices.dispatchEvent(new Event('devicechange')), 400);
}

const OWNERS = /^(Array|TypedArray|String|Object|Set|Map|AbortSignal|URL|Crypto)$/;
const newer = [...scriptFeatures()].filter(({ owner, atFloor }) => OWNERS.test(owner) && !atFloor);

describe.skipIf(lacks('chromium', 'pulseaudio', 'pactl'))("a stranger's phone", () => {
  test('takes part with no newer API, no storage, a hanging WebSocket and idle device changes', async () => {
    const { room, page } = await phoneWith(beAnOldIPhone, newer);
    await room.tapJoin([page]);
    await expectElected(room);
    await page.reload();
    await page.locator('button').click();
    await expect
      .poll(room.room)
      .toMatchObject({ nodes: [{ name: '0', status: 'ready', health: { transport: 'polling' } }] });
  });

  test('gets in over a WebSocket where polling hangs, and tests itself again for a new headset', async () => {
    const { room, page } = await phoneWith(() => {
      XMLHttpRequest.prototype.send = () => {};
      window.plugIn = () => {
        navigator.mediaDevices.enumerateDevices = async () => [
          { kind: 'audiooutput', label: 'Headset' },
        ];
        navigator.mediaDevices.dispatchEvent(new Event('devicechange'));
      };
    });
    await room.tapJoin([page]);
    await page.evaluate('plugIn()');
    await expect.poll(room.statuses).toEqual({ 0: 'testing' });
    await expect.poll(room.statuses).toEqual({ 0: 'ready' });
  });

  test('keeps its microphone open while its owner turns the volume up, and all is in the report', async () => {
    const { room, page } = await phoneWith(() => {
      const { mediaDevices } = navigator;
      const open = mediaDevices.getUserMedia.bind(mediaDevices);
      window.streams = [];
      mediaDevices.getUserMedia = async (wish) =>
        window.streams[window.streams.push(await open(wish)) - 1];
    });
    await room.air.muteSpeaker(0);
    await room.tapJoin([page]);
    await see(page, FAULTS['silent-speaker'].remedy);
    await room.air.muteSpeaker(0, false);
    await press(page, 'Try again');
    await expect.poll(room.statuses).toEqual({ 0: 'ready' });
    expect(await page.evaluate('streams.map(({ active }) => active)')).toEqual([true]);

    await room.call('POST', '/room/roll-call');
    await press(page, 'Leave');
    await expect.poll(room.statuses).toEqual({});
    const dashboard = await page.context().browser().newPage();
    await dashboard.goto(room.dashboardUrl);
    await press(dashboard, 'Devices');
    const [saved] = await Promise.all([
      dashboard.waitForEvent('download'),
      press(dashboard, 'Save a device report'),
    ]);
    const text = await readFile(await saved.path(), 'utf8');
    expect(JSON.parse(text).devices).toMatchObject([
      {
        left: true,
        browser: expect.stringMatching(/^Chrome \d+ on Linux$/),
        latencyMs: expect.any(Number),
        responseDb: Array(8).fill(expect.any(Number)),
        overload: { found: false },
        gainDropDb: expect.any(Number),
        faults: ['silent-speaker'],
      },
    ]);
    expect(text).not.toContain('127.0.0.1');
  });

  test('joins and is elected through a proxy that ends TLS and adds 60 ms each way', async () => {
    const proxy = await openTlsProxy(await ownCertificate(scratchFolder(), ['127.0.0.1']), 60);
    onTestFinished(proxy.close);
    const room = await openAcousticRoom(1, [], ['--http', '--public-url', proxy.url]);
    onTestFinished(room.close);
    proxy.target = Number(new URL(room.apiUrl).port);
    await room.fill();
    await expectElected(room);
    const [{ health }] = (await room.room()).nodes;
    expect([health.transport, health.clockBoundMs >= 60]).toEqual(['websocket', true]);
    expect(proxy.requests).toBeLessThan(60);
  });
});
