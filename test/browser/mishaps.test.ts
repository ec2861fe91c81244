import { beforeAll, describe, test } from 'vitest';
import { SILENT_AFTER_MS } from '../../shared/limits.ts';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { lacks } from '../support/programs.ts';

/** One browser on virtual air, whose audio contexts, beeps and wake locks the test can reach. */
async function watchedPhone() {
  const room = await openAcousticRoom(1, clique(1));
  const page = await room.open(0);
  await page.addInitScript(() => {
    Object.assign(window, { contexts: [], beeps: 0, lockRequests: 0 });
    window.AudioContext = class extends AudioContext {
      constructor(options) {
        super(options);
        window.contexts.push(this);
      }
    };
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (...args) {
      window.beeps++;
      start.apply(this, args);
    };
    navigator.wakeLock.request = () =>
      Promise.reject(new Error(`refused ${++window.lockRequests}`));
  });
  await page.reload();
  await room.tapJoin([page]);
  return { room, page };
}

const MISHAPS = {
  'its owner mutes it':
    "[...document.querySelectorAll('button')].find((b) => b.innerText === 'Mute').click()",
  'its audio clock stops': 'contexts.at(-1).resume = async () => {}; contexts.at(-1).suspend()',
};

// Both tests mostly wait, so they run side by side. Their set-ups need the cores, and take turns.
describe
  .skipIf(lacks('chromium', 'pulseaudio', 'pactl'))
  .concurrent('a phone on virtual air', () => {
    let unlucky;
    let orphaned;
    beforeAll(async () => {
      unlucky = await watchedPhone();
      return unlucky.room.close;
    });
    beforeAll(async () => {
      orphaned = await watchedPhone();
      return orphaned.room.close;
    });

    test('is back with one tap after each mishap, and after a reload into a newer build', async ({
      expect,
    }) => {
      const { room, page } = unlucky;
      const run = await room.start({ algorithm: 'room' });
      await expect.poll(run.view).toMatchObject({ states: { 0: 'competing' } });
      expect(await page.evaluate('contexts.length')).toBe(1);
      await page.evaluate('contexts[0].suspend()');
      await expect.poll(() => page.evaluate('contexts[0].state')).toBe('running');
      for (const [message, mishap] of Object.entries(MISHAPS)) {
        await page.evaluate(mishap);
        await expect.poll(run.view, { message }).toMatchObject({ states: { 0: 'away' } });
        const lockRequests = await page.evaluate('lockRequests');
        await page.locator('button').first().click();
        await expect.poll(run.view, { message }).toMatchObject({ states: { 0: 'mis' } });
        expect(await page.evaluate('lockRequests')).toBeGreaterThan(lockRequests);
      }
      await run.stop();

      await page.route('**/assets/*.js', async (route) => {
        const response = await route.fetch();
        const uuid = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
        await route.fulfill({ response, body: (await response.text()).replace(uuid, 'old') });
      });
      await page.reload();
      await page.unrouteAll({ behavior: 'wait' });
      await Promise.all([page.waitForEvent('load'), page.locator('button').click()]);
      await page.locator('button').click();
      await expect.poll(room.statuses).toEqual({ 0: 'ready' });
    });

    test('beeps on when the server dies, and then falls silent by itself', async ({ expect }) => {
      const { room, page } = orphaned;
      const run = await room.start({ algorithm: 'room' });
      await expect.poll(run.view).toMatchObject({ states: { 0: 'competing' } });
      process.kill(room.pid, 'SIGKILL');
      const beepsIn = async (ms) => {
        const before = await page.evaluate('beeps');
        await page.waitForTimeout(ms);
        return (await page.evaluate('beeps')) - before;
      };
      expect(await beepsIn(SILENT_AFTER_MS / 2)).toBeGreaterThan(5);
      await expect.poll(() => beepsIn(4000)).toBe(0);
    });
  });
