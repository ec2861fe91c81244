import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../server/library/simulate.ts';
import { beeproom, scratchFile, scratchFolder } from '../../support/cli.ts';

const run = (line: string, ...more: string[]) => beeproom(...line.split(' '), ...more);

test('worker threads give the result of a single thread', async () => {
  const { stdout } = await run(
    'sim --algorithm room --graph disk:20,0.3 --seed 7 --trials 9 --miss 0.1 --hold 20 --workers 2 --json',
  );
  expect(JSON.parse(stdout)).toMatchObject(
    simulate({ algorithm: 'room', graph: 'disk:20,0.3', seed: 7, trials: 9, miss: 0.1, hold: 20 }),
  );
});

test('in the room model too, threads give the result of the library', async () => {
  const { stdout } = await run(
    'sim --algorithm luby --room 2 --trials 2 --hold 1 --workers 2 --json',
  );
  const summary = await simulate({ algorithm: 'luby', room: 2, trials: 2, hold: 1 });
  expect(JSON.parse(stdout)).toMatchObject(JSON.parse(JSON.stringify(summary)));
});

test("the table says it is simulated, and uses a file's names", async () => {
  const file = scratchFile('pair.txt', 'ada bob\n');
  const { stdout } = await run('sim --algorithm luby --per-node --graph', file);
  expect(stdout).toMatch(
    /simulated.*Slots to a stable MIS +13 +13 +13 +13.*\nada +(mis|inactive) +13/s,
  );
});

test('a list flag that is given twice keeps both lists', async () => {
  const { stdout } = await run(
    'sim --algorithm room --graph ring:6 --crash 1@5 --crash 2@5 --wake 0@1 --wake 3@2 --hold 1 --json',
  );
  expect(JSON.parse(stdout).settings).toMatchObject({ crash: '1@5,2@5', wake: '0@1,3@2' });
});

test('a broken assumption is bad input', async () => {
  const result = await run(
    'sim --algorithm luby --graph ring:9 --wake staggered --trials 5 --json',
  );
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(/same slot/) });
});

test('a sweep writes a row for each algorithm and size, and plots them beside the bounds', async () => {
  const stem = join(scratchFolder(), 'new', 'sweep');
  await run(
    'sweep --algorithms room,luby --graph grid:NxN --sizes 3,2 --set c=5 --trials 2 --hold 5 --max-slots 20 --out',
    stem,
  );
  const rows = readFileSync(`${stem}.csv`, 'utf8').trim().split('\n').slice(1);
  expect(rows.map((row) => row.split(',', 4).join(' '))).toEqual([
    'room grid:2x2 simulated 4',
    'room grid:3x3 simulated 9',
    'luby grid:2x2 simulated 4',
    'luby grid:3x3 simulated 9',
  ]);
  expect(readFileSync(`${stem}.svg`, 'utf8')).toMatch(/room.*luby.*4 of 4 failed.*log² n.*log³ n/s);
});

test('a sweep shows the time from slot 0 where the last event hides it', async () => {
  const flags = '--algorithms room --graph ring:N --sizes 8 --trials 3 --unlink 0--1@500'.split(
    ' ',
  );
  const { stdout } = await beeproom('sweep', ...flags, '--out', `${scratchFolder()}/growth`);
  expect(stdout).toMatch(/median from slot 0 +slots for a repair +hops disturbed/);
  expect(stdout).toMatch(/^room +8 +\d+ +\d+ +5\d\d /m);
});
