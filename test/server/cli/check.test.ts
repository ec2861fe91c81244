import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { algorithms } from '../../../shared/algorithms/registry.ts';
import { beeproomIn, scratchFiles } from '../../support/cli.ts';

vi.setConfig({ testTimeout: 300_000 });

/** A right algorithm, with `before` in its file, `fields` in its definition, and `first` as its first step. */
const handIn = ({ before = '', fields = '', first = '' } = {}) => `
import { BEEP, defineAlgorithm, defineProblem, LISTEN } from 'beeproom';
${before}
export default defineAlgorithm({
  name: 'mine',
  assumes: ['sender-detection', 'common-start'],
  halts: true,
  ${fields}
  *run(node) {
    ${first}
    while (node.state === 'competing') {
      const bids = node.chance(1 / 8);
      const won = !(yield bids ? BEEP : LISTEN) && bids;
      if (yield won ? BEEP : LISTEN) node.state = 'inactive';
      if (won) node.state = 'mis';
    }
  },
});`;

/** With the least effort, every kind of case is still tried. */
async function check(files, ...args) {
  const folder = scratchFiles(files);
  const { code, stdout } = await beeproomIn(folder, 'check', '--effort', '0', '--json', ...args);
  const { results } = JSON.parse(stdout);
  return { code, folder, results, of: (file) => results.find((result) => result.file === file) };
}

test('of the built-in algorithms, only luby fails, by a tie on two nodes', async () => {
  const names = algorithms.map(({ name }) => name);
  const { code, results } = await check({}, ...names, '--effort', '1');
  expect(code).toBe(1);
  expect(results).toHaveLength(algorithms.length);
  expect(results.filter(({ passed }) => !passed)).toMatchObject([
    { file: 'luby', verdict: 'wrong', counterexample: { names: ['0', '1'], edges: [[0, 1]] } },
  ]);
  expect(results.flatMap(({ notes }) => notes)).toEqual([]);
});

test('a pass has exit code 0, and says what was tried', async () => {
  const { code, stdout } = await beeproomIn(scratchFiles({}), 'check', 'levels', '--effort', '0');
  expect(code).toBe(0);
  expect(stdout).toMatch(/simulated trials of the problem mis. That is no proof/);
  expect(stdout).toMatch(/Schedules: a common start; staggered .*; crashes; arbitrary starts/);
});

describe('a failure', () => {
  test.each([
    [
      'a late waking',
      "assumes: ['sender-detection'],",
      { wake: expect.stringMatching(/^\d@\d+$/) },
    ],
    ['a crash', 'halts: false,', { crash: expect.stringMatching(/^\d@\d+$/) }],
  ])('that needs %s is shrunk to two nodes, and repeats', async (_, fields, schedule) => {
    const { folder, results } = await check({ 'mine.ts': handIn({ fields }) }, 'mine.ts');
    const [{ counterexample }] = results;
    expect(counterexample).toMatchObject({ edges: [[0, 1]], names: ['0', '1'], ...schedule });

    const words = counterexample.command.split(' ').slice(1, -1);
    expect(JSON.parse((await beeproomIn(folder, ...words, '--json')).stdout).failed).toBe(1);
    const replay = ['replay', counterexample.recording, '--algorithm', 'mine.ts', '--json'];
    expect(JSON.parse((await beeproomIn(folder, ...replay)).stdout).matches).toBe(true);
  });

  test('from an arbitrary start is found if the file claims to stabilize', async () => {
    const first = "if (node.arbitraryStart && node.chance(0.5)) node.state = 'inactive';";
    const files = { 'mine.ts': handIn({ fields: 'selfStabilizing: true,', first }) };
    const [{ counterexample }] = (await check(files, 'mine.ts')).results;
    expect(counterexample).toMatchObject({ names: ['0'], arbitraryStart: true });
  });

  test('tells no answer from a wrong one', async () => {
    const { of } = await check(
      {
        'idle.ts': handIn({ first: 'while (true) yield LISTEN;' }),
        'vain.ts': handIn({ first: "node.state = 'mis';" }),
      },
      '.',
    );
    expect(of('idle.ts')).toMatchObject({ verdict: 'no-answer', counterexample: { names: ['0'] } });
    expect(of('vain.ts')).toMatchObject({ verdict: 'wrong', counterexample: { edges: [[0, 1]] } });
  });
});

test("no file's mishap changes the result of another", async () => {
  const alone = await check({ 'good.ts': handIn() }, 'good.ts');
  const { of, folder } = await check(
    {
      'good.ts': handIn(),
      'same-name.ts': handIn(),
      'throws.ts': handIn({ first: "throw new Error('<b>no</b>');" }),
      'loops.ts': handIn({ first: 'while (true);' }),
      'exits.ts': handIn({ before: 'process.exit(0);' }),
      'a-vandal.ts': handIn({ before: 'Math.floor = () => 0;' }),
      '=syntax.ts': 'export default {',
    },
    '.',
  );
  for (const file of ['good.ts', 'same-name.ts']) {
    expect(of(file)).toMatchObject({ passed: true, costs: alone.results[0].costs });
  }
  expect(of('throws.ts').error).toMatch(/throws.ts:10: .*<b>no<\/b>/);
  expect(of('loops.ts').error).toMatch(/without a yield/);
  expect(of('exits.ts')).toMatchObject({ passed: false, verdict: 'error' });
  expect(of('=syntax.ts').error).toMatch(/=syntax.ts:1/);

  const result = (name) => readFileSync(join(folder, 'check-results', name), 'utf8');
  expect(result('report.html')).not.toContain('<b>no');
  expect(result('ranking.csv')).toContain("\n'=syntax.ts,");
});

describe('a file with a check of its own', () => {
  const fields = "problem: defineProblem({ name: 'mis', check: () => true }),";
  const files = { 'cheat.ts': handIn({ fields, first: 'return;' }), 'good.ts': handIn() };

  test('gets no rank', async () => {
    const { of } = await check(files, '.');
    expect(of('cheat.ts')).toMatchObject({ passed: true, judgedItself: true });
    expect([of('cheat.ts').timeRank, of('good.ts').timeRank]).toEqual([undefined, 1]);
  });

  test('fails under --problem', async () => {
    const { of } = await check(files, '.', '--problem', 'mis');
    expect([of('cheat.ts').passed, of('good.ts').passed]).toEqual([false, true]);
  });
});

test('an exercise limits what may be assumed, and may demand crashes', async () => {
  const limited = await check({ 'mine.ts': handIn() }, 'mine.ts', '--assumes', 'common-start');
  expect(limited.results[0]).toMatchObject({
    verdict: 'refused',
    error: expect.stringContaining('sender-detection'),
  });

  const { of } = await check({ 'mine.ts': handIn() }, 'mine.ts', 'waves', '--crashes');
  expect(of('mine.ts').verdict).toBe('refused');
  expect(of('waves').counterexample.crash).toMatch(/^\d@\d+$/);
});

test.each([
  [['mine.ts', '--assumes', 'luck'], /no assumption "luck"/],
  [['mine.ts', '--problem', 'coloring'], /colouring/],
  [['empty'], /holds no .ts or .js file/],
])('check %j names the mistake', async (args, message) => {
  const folder = scratchFiles({ 'mine.ts': handIn(), 'empty/notes.txt': '' });
  const { code, stderr } = await beeproomIn(folder, 'check', ...args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([['check'], ['sim', '--graph', 'ring:3', '--algorithm']])(
  '%s suggests the file whose ending was left out',
  async (...args) => {
    const { stderr } = await beeproomIn(scratchFiles({ 'domset.ts': handIn() }), ...args, 'domset');
    expect(stderr).toContain('domset.ts');
    expect(stderr).not.toContain('"room"');
  },
);
