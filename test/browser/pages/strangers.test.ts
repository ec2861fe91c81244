import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { FAULTS } from '../../../shared/protocol/faults.ts';
import { launchChromium } from '../../support/browsers.ts';
import { press, see, startDemoRoom } from '../../support/demo-room.ts';
import { lacks } from '../../support/programs.ts';

describe.skipIf(lacks('chromium'))('a page that cannot go on', () => {
  let shared;
  afterAll(() => shared?.close());

  async function openDemo() {
    shared ??= await launchChromium();
    const demo = await startDemoRoom(0, shared);
    onTestFinished(demo.close);
    return demo;
  }

  test.each([
    ['microphone-unanswered', 'navigator.mediaDevices.getUserMedia = () => new Promise(() => {})'],
    ['audio-failed', 'navigator.mediaDevices.getUserMedia = () => Promise.reject(new TypeError())'],
    ['audio-failed', 'AudioWorklet.prototype.addModule = () => new Promise(() => {})'],
    ['audio-failed', 'AudioContext.prototype.createMediaStreamSource = () => [].nothing()'],
    ['unsupported', 'delete window.AudioWorkletNode'],
  ])('says "%s" after: %s', async (fault, fake) => {
    const page = await (await openDemo()).openPhone();
    await page.clock.install();
    await page.evaluate(
      `navigator.mediaDevices.getUserMedia = async () => new AudioContext().createMediaStreamDestination().stream; ${fake}; 0`,
    );
    await press(page, 'Join');
    await expect
      .poll(async () => {
        await page.clock.fastForward(4000);
        return page.innerText('main');
      })
      .toContain(FAULTS[fault].what);
  });

  test('says what to do if its script is off, or too new to parse', async () => {
    const { browser, room } = await openDemo();
    for (const url of [room.joinUrl, room.dashboardUrl]) {
      for (const javaScriptEnabled of [false, true]) {
        const page = await browser.newPage({ javaScriptEnabled });
        await page.route('**/*.js', (route) =>
          route.fulfill({ contentType: 'text/javascript', body: 'a |> b' }),
        );
        await page.goto(url);
        expect(await page.innerText('body')).toMatch(/JavaScript.*iOS 15.*Chrome 90/s);
      }
    }
  });

  test('shows initials where no font has the emblems', async () => {
    const demo = await openDemo();
    const withoutEmoji = () => {
      CanvasRenderingContext2D.prototype.measureText = () => ({ width: 10 });
      CanvasRenderingContext2D.prototype.fillText = () => {};
    };
    const [dashboard, phone] = [
      await demo.openDashboard(),
      await demo.openPhone(`${demo.room.joinUrl}?name=Ada Byron`),
    ];
    for (const page of [dashboard, phone]) await page.evaluate(withoutEmoji);
    await press(phone, 'Join');
    await see(phone, /^AB$/);
    await see(dashboard, /^AB$/);
  });
});
