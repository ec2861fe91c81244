import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beeproom, scratchFile, scratchFolder } from '../../support/cli.ts';

const file = (body: string) =>
  scratchFile(
    'mine.ts',
    `import { BEEP, LISTEN, defineAlgorithm, listenFor, sleepFor } from 'beeproom';
    export default defineAlgorithm({ name: 'mine', *run(node) { ${body} } });`,
  );

const FIRST_WINS = `
  if (node.input) yield* [sleepFor(3), BEEP];
  node.state = !node.input && (yield listenFor(4)) ? 'inactive' : 'mis';`;

test('--trace shows each slot, and folds those that are alike', async () => {
  const flags = ['--graph', 'edges:0-1,2', '--input', '0=1', '--hold', '9', '--trace'];
  const { stdout } = await beeproom('sim', '--algorithm', file(FIRST_WINS), ...flags);
  expect(stdout.split('\n').slice(0, 4)).toEqual([
    'slot  0   1   2',
    '0-2   _c  .c  .c',
    '3     !M  hi  .M  stable',
    '4-11  _M  _i  _M  stable',
  ]);
});

test('it shows the slots before a throw, keeps out of --json, and refuses a large graph', async () => {
  const throwing = file('yield BEEP; yield LISTEN; throw new Error("No.");');
  const thrown = await beeproom('sim', '--algorithm', throwing, '--graph', 'path:2', '--trace');
  expect(thrown).toMatchObject({ code: 2, stdout: expect.stringContaining('0     !c  !c') });
  const json = await beeproom(
    'sim',
    '--algorithm',
    'luby',
    '--graph',
    'path:2',
    '--trace',
    '--json',
  );
  expect(JSON.parse(json.stdout).failed).toBe(0);
  expect(json.stderr).toContain('stable');
  const large = await beeproom('sim', '--algorithm', 'luby', '--graph', 'ring:33', '--trace');
  expect(large).toMatchObject({ code: 2, stderr: expect.stringContaining('up to 32 nodes') });
});

test('--problem judges by another problem, and such a recording replays with it', async () => {
  const problem = scratchFile(
    'silence.ts',
    `import { defineProblem } from 'beeproom';
    export default defineProblem({ name: 'none', check: (outputs) => outputs.every((one) => one === 0) });`,
  );
  const record = join(scratchFolder(), 'run.jsonl');
  const trial = [
    'sim',
    '--algorithm',
    'colours',
    '--graph',
    'path:2',
    '--max-slots',
    '200',
    '--json',
  ];
  const failed = async (...flags) => JSON.parse((await beeproom(...trial, ...flags)).stdout).failed;
  expect(await failed()).toBe(0);
  expect(await failed('--problem', 'mis')).toBe(1);
  expect(await failed('--problem', problem, '--record', record)).toBe(1);
  expect((await beeproom('replay', record)).stderr).toContain('Give its file with --problem');
  expect(await beeproom('replay', record, '--problem', problem)).toMatchObject({ code: 0 });
});
