import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { replay } from '../../../server/analysis/replay.ts';
import { readRecording } from '../../../server/formats/recordings/read.ts';
import { simulate } from '../../../server/library/simulate.ts';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { beeproom, CLI, scratchFolder } from '../../support/cli.ts';
import { example, experimentFile, rowsOf, VERSION_1 } from '../../support/experiments.ts';
import { isWindows } from '../../support/programs.ts';
import { openRoom } from '../../support/room.ts';

async function run(path: string, out: string, ...flags: string[]) {
  const { code, stdout, stderr } = await beeproom(
    'run',
    path,
    '--out',
    out,
    '--json',
    '--workers',
    '1',
    ...flags,
  );
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

async function liveRoom() {
  const room = await openRoom({ bots: 9 });
  onTestFinished(room.close);
  return room;
}

test('a version 1 file gives the trials of the simulator, also after a torn journal', async () => {
  const out = scratchFolder();
  // 2 error rates, 3 graphs, and room beside known-size with 2 values of c; 4 trials of each.
  expect(await run(VERSION_1, out)).toMatchObject({ simulated: true, trials: 72, resumed: 0 });
  const rows = rowsOf(out, 'trials.csv');
  expect(rows.reduce((sum, { slots }) => sum + Number(slots), 0)).toBe(5923);
  const { runs } = simulate({
    ...{ algorithm: 'known-size', set: { c: 4 }, graph: 'gnp:12,0.3', seed: 7, trials: 2 },
    ...{ hold: 30, maxSlots: 3000, wake: 'staggered:10', miss: 0.02, falseAlarm: 0.001 },
  });
  expect(
    rows.filter((row) => [row.c, row.size, row.miss, row.base_seed].join() === '4,12,0.02,7'),
  ).toMatchObject(runs.map(({ seed, slots }) => ({ seed: `${seed}`, slots: `${slots}` })));

  const journal = join(out, 'journal.jsonl');
  const lines = readFileSync(journal, 'utf8').split('\n');
  writeFileSync(journal, lines.slice(0, 32).join('\n').slice(0, -9));
  expect(await run(VERSION_1, out, '--workers', '2')).toMatchObject({ resumed: 30 });
  expect(rowsOf(out, 'trials.csv')).toEqual(rows);
});

test('the example of missed beeps shows them defeat an algorithm that decides for good', async () => {
  const out = scratchFolder();
  await run(example('missed-beeps'), out);
  const rows = rowsOf(out, 'summary.csv').filter(({ algorithm }) => algorithm === 'luby');
  expect(rows[0]).toMatchObject({ miss: '0', failed: '0', trials: '40', simulated: '1' });
  expect(Number(rows[4]!.failed_low95)).toBeGreaterThan(Number(rows[0]!.failed_high95));
  const page = readFileSync(join(out, 'report.html'), 'utf8');
  expect(page).not.toMatch(/<script|(src|href)="(?!data:)/);
  expect(page.match(/(?<=download=")[^"]+/g)).toEqual([
    'slots-by-miss.svg',
    'decision-by-miss.svg',
    'beeps-by-miss.svg',
    'listens-by-miss.svg',
    'failed-by-miss.svg',
  ]);
});

test('the example of carrier sensing resumes study by study', async () => {
  const out = scratchFolder();
  const first = await run(example('carrier-sensing'), out);
  expect(first.studies.map(({ study }) => study)).toEqual(['links', 'volume']);
  expect(rowsOf(out, 'sensing/1-links.csv')).toHaveLength(6);

  const journal = join(out, 'journal.jsonl');
  writeFileSync(journal, readFileSync(journal, 'utf8').replace('{"study":0}\n', ''));
  writeFileSync(join(out, 'sensing/1-links.jsonl'), '');
  const kept = () => readFileSync(join(out, 'sensing/2-volume.jsonl'), 'utf8');
  const before = kept();
  expect(await run(example('carrier-sensing'), out)).toEqual({ ...first, resumed: 1 });
  expect(kept()).toBe(before);

  const { stdout } = await beeproom('run', example('carrier-sensing'), '--out', out);
  expect(stdout).toMatch(
    /simulated\n\nLink matrix\nsender +listener +detected .*\n0 +1 +(\d+)\/\1 \(/,
  );

  expect((await beeproom('export', join(out, 'sensing/1-links.jsonl'), '--out', out)).code).toBe(0);
  expect(rowsOf(out, '1-links.csv')).toEqual(rowsOf(out, 'sensing/1-links.csv'));
});

test('the live example agrees with the ideal medium, and leaves recordings that replay', async () => {
  const [room, out] = [await liveRoom(), scratchFolder()];
  await run(example('live-crash'), out, '--server', room.dashboardUrl);
  const rows = rowsOf(out, 'trials.csv');
  expect(rows).toMatchObject(
    [1, 2, 3].map((seed) => {
      const rules = { algorithm: 'room', graph: 'ring:9', crash: '33%@60', hold: 20 };
      const { slots, mis } = simulate({ ...rules, seed }).runs[0]!;
      return { slots: `${slots}`, members: `${mis.length}` };
    }),
  );
  expect(await replay(readRecording(join(out, rows[0]!.recording!)), algorithms)).toMatchObject({
    matches: true,
    slots: 150,
  });
});

test.skipIf(isWindows)(
  'a killed command takes over its live run, and Ctrl-C stops that',
  async () => {
    const [room, out] = [await liveRoom(), scratchFolder()];
    const path = experimentFile('version: 1\nmedium: simulated\nalgorithms: [room]\nslots: 100000');
    const flags = ['--out', out, '--server', room.dashboardUrl];
    const journal = join(out, 'journal.jsonl');
    const started = () => existsSync(journal) && readFileSync(journal, 'utf8').match(/started/g);
    const statuses = async () =>
      (await room.call('GET', '/runs')).runs.map(({ status }) => status).sort();
    async function interrupt(signal: NodeJS.Signals, runs: number) {
      const child = spawn(process.execPath, [CLI, 'run', path, ...flags], { stdio: 'ignore' });
      onTestFinished(() => void child.kill('SIGKILL'));
      await expect.poll(started).toHaveLength(runs);
      child.kill(signal);
      return (await once(child, 'exit'))[0];
    }

    await interrupt('SIGKILL', 1);
    expect(await statuses()).toEqual(['running']);
    expect(await interrupt('SIGINT', 2)).toBe(1);
    expect(await statuses()).toEqual(['finished', 'finished']);
    expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('0 of 1: incomplete');
  },
);
