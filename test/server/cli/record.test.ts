import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { beeproom, CLI, scratchFolder } from '../../support/cli.ts';
import { rowsOf } from '../../support/experiments.ts';
import { isWindows } from '../../support/programs.ts';
import { openRoom } from '../../support/room.ts';

const json = async (...args: string[]) => JSON.parse((await beeproom(...args, '--json')).stdout);

test('offline trials are saved as recordings that replay, export together and open in a room', async () => {
  const folder = scratchFolder();
  const [ideal, modelled] = ['ideal', 'modelled'].map((name) => join(folder, `${name}.jsonl`));
  const [{ runs }] = await Promise.all([
    json(
      'sim',
      ...'--algorithm colours --graph ring:6 --hold 5 --trials 2 --record'.split(' '),
      ideal,
    ),
    json(
      'sim',
      ...'--algorithm room --room 3 --hold 2 --crash member@20 --record'.split(' '),
      modelled,
    ),
  ]);
  expect(await json('replay', ideal)).toMatchObject({
    matches: true,
    slots: runs[0].simulatedSlots,
  });
  expect(await json('replay', modelled)).toMatchObject({ matches: true, complete: true });

  expect((await json('export', ideal, modelled, '--out', folder)).files).toHaveLength(6);
  expect(rowsOf(folder, 'ideal.csv').at(-1)).toMatchObject({
    medium: 'simulated',
    output: String(runs[0].outputs[5]),
  });

  const room = await openRoom();
  onTestFinished(room.close);
  const headers = { Authorization: `Bearer ${room.hostKey}` };
  const upload = async (body) =>
    (
      await fetch(`${room.apiUrl}/recordings?name=mine.jsonl`, { method: 'POST', headers, body })
    ).json();
  const { id } = await upload(readFileSync(ideal));
  expect(await room.call('GET', `/runs/${id}`)).toMatchObject({
    valid: true,
    outputs: runs[0].outputs,
  });
  expect((await upload('{}\n')).error).toMatch(/^mine\.jsonl: line 1: This is not the header/);
  expect((await room.call('GET', '/runs')).runs).toHaveLength(1);
});

test
  .skipIf(isWindows)
  .each([
    ['tone', '--slot-ms', '150', '--pattern', '1'.repeat(100_000), '--out'],
    'sim --algorithm room --graph ring:300 --hold 1000000 --record'.split(' '),
  ])('%s leaves no file when it is stopped', async (...args) => {
  const folder = scratchFolder();
  const child = spawn(process.execPath, [CLI, ...args, join(folder, 'out')], { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect.poll(() => readdirSync(folder)).toEqual([expect.stringMatching(/\.part$/)]);
  child.kill('SIGINT');
  await once(child, 'exit');
  expect(readdirSync(folder)).toEqual([]);
});

test('a recording that replaces a file says so', async () => {
  const path = join(scratchFolder(), 'run.jsonl');
  const record = () =>
    beeproom('sim', '--algorithm', 'room', '--graph', 'ring:4', '--record', path);
  expect((await record()).stderr).toBe('');
  expect((await record()).stderr).toContain('run.jsonl is there already');
});
