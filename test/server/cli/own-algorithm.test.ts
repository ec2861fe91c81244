import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { algorithmFile, algorithmText } from '../../support/algorithm-files.ts';
import { beeproom, CLI, scratchFolder } from '../../support/cli.ts';
import { rowsOf } from '../../support/experiments.ts';
import { serveProcess } from '../../support/serve.ts';

const PROJECT = fileURLToPath(new URL('../../..', import.meta.url));
const json = async (...args: string[]) => JSON.parse((await beeproom(...args, '--json')).stdout);

async function serving(file: string) {
  const room = await serveProcess(scratchFolder(), ['--http', '--algorithm', file]);
  onTestFinished(async () => void (await room.close()));
  async function play(algorithm = 'mine') {
    const run = await room.start({
      algorithm,
      medium: 'simulated',
      graph: 'ring:9',
      slots: 60,
      slotMs: 1,
    });
    await expect.poll(async () => (await run.view()).status).toMatch(/finished|interrupted/);
    return { ...run, ...(await run.view()) };
  }
  return { room, play };
}

test("the manual's six commands lead from nothing to a plot and a room", async () => {
  const page = readFileSync(join(PROJECT, 'docs/own-algorithm.md'), 'utf8');
  const commands = /```sh\n(.*?)```/s.exec(page)[1].trim().split('\n');
  expect(commands).toHaveLength(6);
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  // On Windows, only a junction can be made without special rights.
  symlinkSync(PROJECT, join(cwd, 'node_modules/beeproom'), 'junction');
  const words = commands.map((command) =>
    command.replace(/ +#.*/, '').replace('npx beeproom', 'beeproom').split(' '),
  );
  for (const [program, ...args] of words.slice(0, -1)) {
    await promisify(execFile)(process.execPath, program === 'node' ? args : [CLI, ...args], {
      cwd,
    });
  }
  expect(readFileSync(join(cwd, 'growth.svg'), 'utf8')).toContain('my-algorithm');
  expect(words[5].slice(0, 3)).toEqual(['beeproom', 'serve', '--algorithm']);
  const { play } = await serving(join(cwd, words[5][3]));
  expect(await play('my-algorithm')).toMatchObject({ valid: true });
});

test('a file runs in the room model and in an experiment, beside a built-in algorithm', async () => {
  const folder = scratchFolder();
  await beeproom('new', join(folder, 'mine'));
  const algorithm = ['--algorithm', join(folder, 'mine.ts')];
  expect(await json('sim', ...algorithm, '--room', '3', '--hold', '2')).toMatchObject({
    failed: 0,
  });
  const file = join(folder, 'both.yaml');
  writeFileSync(
    file,
    'version: 1\nalgorithms: [./mine.ts, luby]\ngraphs: [ring:9]\nsweep: {set: {p: [0.25, 0.5]}}',
  );
  await beeproom('run', file, '--out', join(folder, 'out'));
  expect(rowsOf(join(folder, 'out'), 'summary.csv')).toMatchObject([
    { algorithm: 'mine', p: '0.25', failed: '0' },
    { algorithm: 'mine', p: '0.5' },
    { algorithm: 'luby', p: '' },
  ]);
  expect(await beeproom('new', join(folder, 'mine'))).toMatchObject({ code: 2 });
});

test('a room follows the file through a syntax error, a fault and a repair', async () => {
  const file = algorithmFile();
  const { room, play } = await serving(file);
  expect((await play()).states[0]).toBe('mis');

  writeFileSync(file, algorithmText('const = 1;'));
  await expect.poll(async () => (await room.room()).warning).toMatch(/^mine\.ts:6: .*last version/);
  expect((await play()).states[0]).toBe('mis');

  writeFileSync(file, algorithmText('while (node) {}'));
  expect(await play()).toMatchObject({
    status: 'interrupted',
    error: expect.stringMatching(/^mine\.ts:6: At node 0, in slot 3: .*without a yield/),
  });

  writeFileSync(file, algorithmText("node.state = 'inactive';"));
  expect((await play()).states[0]).toBe('inactive');
  expect((await room.room()).warning).toBeUndefined();
});

test('a recording replays only with its own file, and exports without running anything', async () => {
  const folder = scratchFolder();
  const [file, recording] = [algorithmFile(), join(folder, 'run.jsonl')];
  await beeproom(
    'sim',
    '--algorithm',
    file,
    '--graph',
    'path:1',
    '--hold',
    '3',
    '--record',
    recording,
  );
  expect(await json('replay', recording, '--algorithm', file, '--twin')).toMatchObject({
    matches: true,
    twin: { ideal: { valid: true } },
  });
  const refusal = (text: RegExp) => ({ code: 2, stderr: expect.stringMatching(text) });
  expect(await beeproom('replay', recording)).toMatchObject(refusal(/mine\.ts.*--algorithm/));
  writeFileSync(file, algorithmText('// Edited.'));
  expect(await beeproom('replay', recording, '--algorithm', file)).toMatchObject(
    refusal(/as it was/),
  );
  expect(await beeproom('export', recording, '--out', folder)).toMatchObject({ code: 0 });
  expect(existsSync(join(folder, 'run.csv'))).toBe(true);
  expect(readFileSync(join(folder, 'run.html'), 'utf8')).toContain('an MIS of 1');
});

test('no request makes the server load a file', async () => {
  const file = algorithmFile();
  const { room } = await serving(algorithmFile('', 'other'));
  const body = { algorithm: file, medium: 'simulated', graph: 'ring:3' };
  expect(await room.request('POST', '/runs', body)).toMatchObject({
    status: 400,
    body: { error: expect.stringMatching(/There is no algorithm/) },
  });
});
