import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadAlgorithm } from '../../../server/formats/algorithms/load.ts';
import { InputError, simulate, startSimulatedRoom } from '../../../server/index.ts';
import { guard } from '../../../shared/files/algorithms/guard.ts';
import { algorithmFile, algorithmText } from '../../support/algorithm-files.ts';
import { scratchFile, scratchFiles, scratchFolder } from '../../support/cli.ts';

const run = (algorithm: string) => simulate({ algorithm, graph: 'path:1', hold: 3, maxSlots: 20 });

test('a file imports its own files, and its hash follows their text alone', () => {
  const hashWith = (helper: string, name: string) => {
    const path = scratchFile(
      name,
      `import { won } from './state';\n${algorithmText('node.state = won;')}`,
    );
    writeFileSync(join(dirname(path), 'state.ts'), helper);
    expect(run(path).failed).toBe(0);
    return loadAlgorithm(path).source.hash;
  };
  const helper = "export const won = 'mis' as const;\n";
  expect(hashWith(helper.replace('\n', '\r\n'), 'renamed.ts')).toBe(hashWith(helper, 'mine.ts'));
  expect(hashWith(`${helper}// Edited.`, 'mine.ts')).not.toBe(hashWith(helper, 'mine.ts'));
});

test.each([
  ["throw new Error('No luck');", /No luck/],
  ['(undefined as any).field;', /Cannot read/],
  ['yield 8 as any;', /yields something that is no action/],
  ['yield { kind: BEEP.kind, slots: 9 };', /yields something that is no action/],
  ['yield;', /yields something that is no action/],
  ['yield listenFor(0);', /An action lasts from 1/],
  ["node.state = 'member' as any; yield BEEP;", /takes the state "member"/],
  ['node.output = {} as any; yield BEEP;', /has the output/],
  ['node.state = node.slot as any;', /must list "slot-number"/],
  ['const deeper = (): number => 1 + deeper(); deeper();', /stack/],
  ['for (;;) try { while (node) {} } catch {}', /without a yield/],
])('the fault %s is put at its line, node and slot', (line, cause) => {
  const fault = (() => {
    try {
      return run(algorithmFile(line));
    } catch (error) {
      return error;
    }
  })();
  expect(fault).toBeInstanceOf(InputError);
  expect(fault.message).toMatch(/^mine\.ts:6: At node 0, in slot 3: /);
  expect(fault.message).toMatch(cause);
});

test.each([
  [algorithmText('const = 1;'), /^mine\.ts:6: Expected/],
  [
    `import fs from 'node:fs';\n${algorithmText('fs.rmSync;')}`,
    /^mine\.ts:1: "node:fs" is part of Node/,
  ],
  [`import './gone';\n${algorithmText()}`, /^mine\.ts:1: Could not resolve/],
  [`throw new Error('Early');\n${algorithmText()}`, /^mine\.ts:1: While loading: Early/],
  ['export const x = 1;', /must have "export default defineAlgorithm/],
  [algorithmText('', 'room'), /name of a built-in/],
  [algorithmText().replace('name:', "problem: 'coloring', name:"), /problem "coloring". Choose/],
  [algorithmText().replace('name:', 'parameters: { p: 1 }, name:'), /parameter "p" as/],
])('file %# is refused as it loads', (text, cause) => {
  expect(() => loadAlgorithm(scratchFile('mine.ts', text))).toThrow(cause);
});

test('a file with a #! line runs, and keeps its line numbers', () => {
  const text = `#!/usr/bin/env node\n${algorithmText("throw new Error('here');")}`;
  expect(() => run(scratchFile('mine.ts', text))).toThrow(/mine\.ts:7\b.*here/s);
});

test('a file may import a package that leaves out parts of Node, as seedrandom does', () => {
  const line = "node.state = seedrandom('a')() < 1 ? 'mis' : 'covered';";
  const folder = scratchFiles({
    'mine.ts': `import seedrandom from 'seedrandom';\n${algorithmText(line)}`,
  });
  const packages = fileURLToPath(new URL('../../../node_modules', import.meta.url));
  symlinkSync(packages, join(folder, 'node_modules'), 'junction');
  expect(run(join(folder, 'mine.ts')).runs[0].mis).toEqual(['0']);
});

test('a file in a linked folder imports from above its real place', () => {
  const real = scratchFiles({
    'state.ts': "export const state = 'mis';",
    'code/mine.ts': `import { state } from '../state.ts';\n${algorithmText('node.state = state;')}`,
  });
  const link = join(scratchFolder(), 'link');
  symlinkSync(join(real, 'code'), link, 'junction');
  expect(run(join(link, 'mine.ts')).runs[0].mis).toEqual(['0']);
});

describe.each([
  ['a variable of the file', 'let count = 0;', '++count'],
  ['a variable of an imported file', "import { next } from './counter.ts';", 'next()'],
  ['the global object', '', '(globalThis.count = (globalThis.count ?? 0) + 1)'],
  ['the parameters', '', '(parameters.count = (parameters.count ?? 0) + 1)'],
])('nodes do not share %s', (_, before, count) => {
  const file = () => {
    const text = algorithmText(`node.output = ${count};`)
      .replace('NodeContext)', 'NodeContext, parameters)')
      .replace('name:', "problem: 'colouring', name:");
    const folder = scratchFiles({
      'mine.ts': `${before}\n${text}`,
      'counter.ts': 'let count = 0; export const next = () => ++count;',
    });
    return join(folder, 'mine.ts');
  };
  const alike = { 0: 1, 1: 1, 2: 1 };

  test('in the simulator', () => {
    const { runs } = simulate({ algorithm: file(), graph: 'edges:0,1,2', trials: 2, hold: 3 });
    expect(runs.map(({ outputs }) => outputs)).toEqual([alike, alike]);
  });

  test('as bots', async () => {
    const room = await startSimulatedRoom();
    onTestFinished(() => room.close());
    const { outputs } = await room.run({ algorithm: file(), graph: 'edges:0,1,2', slots: 6 });
    expect(outputs).toEqual(alike);
  });
});

test('Math.random is pointed out', () => {
  const { notes } = loadAlgorithm(algorithmFile('if (Math.random() < 0.5) return;')).source;
  expect(notes).toEqual([expect.stringMatching(/^mine\.ts:6: Math.random breaks replay/)]);
});

test.each([
  ['[2, 1].toSorted().toSorted();', 'toSorted'],
  ['node.step = ["a"].at(-1);', 'at'],
  ['Object.hasOwn(node, "a");', 'Object.hasOwn'],
  ['structuredClone([]);', 'structuredClone'],
])('%s is pointed out once, since an older phone lacks it', (line, name) => {
  const { notes } = loadAlgorithm(algorithmFile(line)).source;
  expect(notes).toEqual([expect.stringContaining(`mine.ts:6: Older phones lack ${name}(),`)]);
});

test("a method of the file's own is not taken for a new one", () => {
  const line = 'const ring = { at: (slot) => slot % 3 }; node.output = ring.at(4);';
  expect(loadAlgorithm(algorithmFile(line)).source.notes).toEqual([]);
});

test('the guard changes no result', () => {
  const code = `module.exports = (function* () {
    let sum = 0;
    outer: for (const a of [1, 2, 3]) for (const b in [0, 0]) if (b == 1) continue outer; else sum += a;
    do sum += yield yield (1, 2); while (sum < 20);
    for (let n = 0; n < 2; n++) yield;
    for (; sum < 0; ) yield sum;
    return yield* [sum];
  })()`;
  let turns = 0;
  const watchdog = { enter() {}, countTurn: () => turns++, atLine: (_, value) => value };
  const values = (steps) => Array.from({ length: 9 }, () => steps.next(9).value);
  const module = { exports: undefined };
  new Function(`return ${guard(code, String).code}`)()(undefined, module, watchdog);
  const plain = { exports: undefined };
  new Function('module', code)(plain);
  expect(values(module.exports)).toEqual(values(plain.exports));
  expect(turns).toBe(13);
});
