import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { randomStream } from '../../shared/random.ts';
import { clique, openAcousticRoom } from '../support/acoustic-room.ts';
import { launchChromium } from '../support/browsers.ts';
import { beeproom, scratchFolder } from '../support/cli.ts';
import { press, see } from '../support/demo-room.ts';
import { elected } from '../support/elections.ts';
import { experimentFile, rowsOf } from '../support/experiments.ts';
import { lacks } from '../support/programs.ts';

const EXPERIMENT = `
version: 1
medium: acoustic
algorithms: [room]
slots: 40
hold: 3
sweep: { profile: [audible, single-tone] }
sensing: [{ study: links, repeats: 5 }]
`;

describe.skipIf(lacks('chromium', 'pulseaudio', 'pactl'))('two phones on virtual air', () => {
  let room: Awaited<ReturnType<typeof openAcousticRoom>>;
  let phones;
  beforeAll(async () => {
    room = await openAcousticRoom(2, clique(2));
    phones = await room.fill();
  });
  afterAll(() => room.close());

  async function measureLink(gainDb: number) {
    await room.air.setLinkGain(0, 1, gainDb);
    const request = { study: 'links', listeners: ['1'], repeats: 13, slotMs: 150 };
    const { id } = await room.call('POST', '/sensing', request);
    const status = async () => (await room.call('GET', `/sensing/${id}`)).status;
    await expect.poll(status).not.toBe('running');
    return (await room.call('GET', `/sensing/${id}/findings`)).table[0];
  }

  test('as a link is turned down, its level falls by as much and its detection drops', async () => {
    onTestFinished(room.air.restore);
    // White noise at -57 dBFS, without which nothing is too faint to hear.
    const random = randomStream(1, 'noise');
    onTestFinished(
      room.air.play(new Float32Array(90 * 48_000).map(() => 0.005 * (random() - 0.5))),
    );

    const loud = await measureLink(-18);
    for (const lessDb of [12, 24]) {
      const { beep_db, detected } = await measureLink(-18 - lessDb);
      expect(Math.abs(loud.beep_db - beep_db - lessDb)).toBeLessThan(2.5);
      expect(detected.rate).toBeGreaterThan(0.5);
    }
    const faint = await measureLink(-78);
    expect(faint.detected.interval95[1]).toBeLessThan(loud.detected.interval95[0]);
    expect(Math.abs(faint.beep_db - faint.silence_db)).toBeLessThan(5);
  });

  test('the host stops one study, finishes another, and downloads it', async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    await page.goto(room.dashboardUrl);
    await press(page, 'Sensing');
    await press(page, 'Measure');
    await see(phones[0], 'The room is being measured');
    await press(page, 'Stop');
    await see(page, /^stopped$/);
    await see(phones[0], 'You are in');

    await page.getByLabel(/^Study/).selectOption('volume');
    await page.getByLabel('Volumes').fill('0.5');
    await page.getByLabel('Rounds').fill('5');
    await page.getByRole('checkbox', { name: '1' }).check();
    await press(page, 'Measure');
    await see(page, /^finished$/);
    await see(page, '95% interval');
    const plot = page.getByRole('img', { name: 'Detection, with 95% intervals' });
    await plot.evaluate((image) => image.decode());

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      press(page, 'Slots as CSV'),
    ]);
    const rows = parse(readFileSync(await download.path()), { columns: true, bom: true });
    expect(rows).toHaveLength(2 * 10);
    expect(rows).toContainEqual(expect.objectContaining({ volume: '0.5', node: '1', heard: '1' }));
    expect(rows).not.toContainEqual(expect.objectContaining({ node: '1', sent: '1' }));
  });

  test('a real beep wakes a sleeper, who stays asleep until then', async () => {
    const run = await room.start({ algorithm: 'wake-on-beep', seed: 5, wake: 'host' });
    onTestFinished(run.stop);
    await expect.poll(async () => (await run.view()).slot).toBeGreaterThan(5);
    expect((await run.view()).states).toEqual({ 0: 'asleep', 1: 'asleep' });
    await run.act('wake', { node: '0' });
    await elected(run, { states: { 1: expect.stringMatching(/mis|inactive/) } });
  });

  // The phones test themselves again after it, so it comes last.
  test('an experiment sweeps the profile, runs a study, and keeps full recordings', async () => {
    const out = scratchFolder();
    const flags = ['--server', room.dashboardUrl, '--out', out];
    const { code, stderr } = await beeproom('run', experimentFile(EXPERIMENT), ...flags);
    expect(code, stderr).toBe(0);

    const trials = rowsOf(out, 'trials.csv');
    expect(trials).toMatchObject([
      { profile: 'audible', simulated: '0', nodes: '2', members: '1' },
      { profile: 'single-tone', nodes: '2' },
    ]);
    const lines = readFileSync(join(out, trials[1]!.recording!), 'utf8').trim().split('\n');
    const measured = expect.arrayContaining([expect.any(Number)]);
    expect(lines.map((line) => JSON.parse(line))).toEqual(
      expect.arrayContaining(
        [
          { sound: expect.objectContaining({ profile: expect.objectContaining({ tones: 1 }) }) },
          { device: expect.objectContaining({ sampleRate: expect.any(Number) }) },
          { calibration: expect.any(Object) },
          { levelDb: measured, noiseDb: measured },
          { timingErrorMs: measured },
        ].map((fields) => expect.objectContaining(fields)),
      ),
    );

    const links = rowsOf(out, 'sensing/1-links.csv');
    expect(links.map((link) => Number(link.detected_count) > 0)).toEqual([true, true]);
    expect((await room.room()).profile).toBe('audible');
  });
});
