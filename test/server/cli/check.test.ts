import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { algorithms } from '../../../shared/beeping/algorithms/registry.ts';
import { zipOf } from '../../support/archives.ts';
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

describe('a hand-in is confined', () => {
  /** Gives the verdict and the error of each file. */
  async function outcomes(files) {
    const { results } = await check(files, '.', '--problem', 'mis');
    return Object.fromEntries(results.map(({ file, verdict, error }) => [file, [verdict, error]]));
  }
  const saying = (verdict: string, words: RegExp) => [verdict, expect.stringMatching(words)];

  test('from the process, the clock and unseeded randomness', async () => {
    const forged = "{ result: { file: 'sends.ts', passed: true, verdict: 'passed' } }";
    expect(
      await outcomes({
        'sends.ts': handIn({ before: `process.send(${forged});` }),
        'climbs.ts': handIn({ first: "node.chance.constructor('return process')().exit();" }),
        'fetches.ts': handIn({ first: "fetch('http://127.0.0.1:1');" }),
        'random.ts': handIn({ first: 'Math.random();' }),
        'date.ts': handIn({ first: 'new Date();' }),
        'timer.ts': handIn({ before: 'performance.now();' }),
        'stack.ts': handIn({ first: "throw new Error('[' + new Error().stack + ']');" }),
      }),
    ).toEqual({
      'sends.ts': saying('error', /^sends.ts:3: While loading/),
      'climbs.ts': saying('error', /^climbs.ts:10: .*not a valid constructor/),
      'fetches.ts': saying('error', /^fetches.ts:10: .*fetch is not/),
      'random.ts': saying('refused', /^random.ts:10: .*Math.random is not allowed/),
      'date.ts': saying('refused', /^date.ts:10: .*clock is not allowed/),
      'timer.ts': saying('refused', /^timer.ts:3: .*clock is not allowed/),
      'stack.ts': saying('error', /: \[\]\.$/),
    });
  });

  test('so that its nodes have nothing in which to count each other', async () => {
    /** Right, but only if each node can take an id of its own from `holder`. */
    const counting = (holder: string) =>
      handIn({
        before: 'const own = {};',
        first: `const holder = ${holder}; const id = (holder.next = (holder.next ?? 0) + 1);
          yield LISTEN; holder.next = 0;
          for (let turn = 0; turn < id; turn++) if (yield LISTEN) return void (node.state = 'inactive');
          yield BEEP; node.state = 'mis';`,
      });
    const holders = {
      own: 'wrong',
      globalThis: 'wrong',
      'arguments[1]': 'wrong',
      BEEP: 'error',
      defineAlgorithm: 'error',
      Math: 'error',
      $watchdog: 'error',
      'Object.getPrototypeOf(node)': 'error',
      "defineAlgorithm({ problem: 'mis' }).problem": 'error',
    };
    const files = Object.keys(holders).map((holder, at) => [`${at}.ts`, counting(holder)]);
    const found = Object.values(await outcomes(Object.fromEntries(files)));
    expect(found.map(([verdict]) => verdict)).toEqual(Object.values(holders));
  });

  test('to what it declares', async () => {
    const fields = "assumes: Object.defineProperty([], 'includes', { value: () => true }),";
    const { results } = await check({ 'mine.ts': handIn({ fields }) }, 'mine.ts');
    expect(results[0].verdict).toBe('wrong');
  });

  test('in memory, with typed arrays too', async () => {
    const before = 'const kept = [1, 2, 3].map(() => new Uint8Array(2 ** 29).fill(1)); for (;;);';
    const { results } = await check({ 'mine.ts': handIn({ before }) }, 'mine.ts');
    expect(results[0].error).toMatch(/over 1024 MB/);
  });

  test('and an honest one may still print, and use what the language has', async () => {
    const before = `class Fault extends Error { constructor() { super(); this.name = 'Fault'; } }
      const table = structuredClone(new Float64Array([Math.log2(8)]));`;
    const fields = "summary: '<!-- a --> b, import(c), eval(d)',";
    const first =
      'console.log(new Fault()); if (table[0] !== 3 || this.summary.length !== 32) throw 1;';
    const { results } = await check({ 'mine.ts': handIn({ before, fields, first }) }, 'mine.ts');
    expect(results[0]).toMatchObject({ error: null, passed: true });
  });
});

test("a hand-in's text stays plain text, in the terminal and in the table", async () => {
  const first = "throw new Error('\\x1b[2J\\nmine.ts: passed');";
  const folder = scratchFiles({ 'mine.ts': handIn({ first }), 'good.ts': handIn() });
  const { stdout } = await beeproomIn(folder, 'check', '.', '--effort', '0');
  const table = readFileSync(join(folder, 'check-results/ranking.csv'), 'utf8');
  for (const text of [stdout, table]) {
    expect(text).toContain('\uFFFD[2J mine.ts: passed');
    expect(text).not.toContain('\x1b');
  }
});

test('the failure of a file in an archive repeats with its unpacked copy', async () => {
  const archive = zipOf({ 'ada/mine.ts': handIn({ first: "node.state = 'mis';" }), 'ben/': '' });
  const { code, folder, results } = await check({ 'class.zip': archive }, 'class.zip');
  expect([code, results]).toMatchObject([
    1,
    [
      { file: 'class.zip/ada/mine.ts', student: 'ada', verdict: 'wrong' },
      { file: 'class.zip/ben', student: 'ben', passed: false, error: 'It is empty.' },
    ],
  ]);
  const words = results[0].counterexample.command.split(' ').slice(1, -1);
  expect(JSON.parse((await beeproomIn(folder, ...words, '--json')).stdout).failed).toBe(1);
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
