import { expect, test } from 'vitest';
import { BUILT_IN } from '../../../client/playground/state/built-in.ts';
import { compile } from '../../../client/playground/worker/compile.ts';
import { simulate } from '../../../server/index.ts';
import { scratchFile } from '../../support/cli.ts';

const TRIALS = { graph: 'disk:20,0.4', trials: 3, hold: 20 };

test.each(BUILT_IN)(
  "$name's source is a file that sim takes, and gives the same runs",
  ({ name, code }) => {
    const { runs } = simulate({ ...TRIALS, algorithm: name });
    expect(simulate({ ...TRIALS, algorithm: scratchFile('mine.ts', code) }).runs).toEqual(runs);
    expect(simulate({ ...TRIALS, algorithm: compile(code).algorithm }).runs).toEqual(runs);
  },
);

const withBody = (
  body: string,
  top = '',
) => `import { BEEP, defineAlgorithm } from 'beeproom';${top}
export default defineAlgorithm({
  name: 'mine',
  *run(node) {
    ${body}
  },
});`;

test.each([
  [withBody('yield BEEP +;'), /^algorithm.ts:5: Unexpected token/],
  [withBody('let a: number; let a;'), /^algorithm.ts:5: .*already been declared/],
  [withBody('', "\nimport fs from 'node:fs'; fs.x();"), /^algorithm.ts:2: .*not "node:fs"/],
  [withBody('').replace('mine', 'luby'), /^algorithm.ts:3: "luby" is the name of a built-in/],
  ['const a = 1;', /export default defineAlgorithm/],
])('a mistake is named with its line: %#', (code, message) => {
  expect(() => compile(code)).toThrow(message);
});

test('Math.random is remarked on, at its line', () => {
  expect(compile(withBody('Math.random();')).notes).toEqual([
    expect.stringMatching(/^algorithm.ts:5: Math.random/),
  ]);
});
