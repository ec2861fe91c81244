import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { handInsOf } from '../../server/checking/hand-ins.ts';
import { algorithmText } from '../support/algorithm-files.ts';
import { scratchFiles, scratchFolder } from '../support/cli.ts';

test('in a linked folder, a file that a hand-in imports is no hand-in itself', () => {
  const real = scratchFiles({
    'state.ts': "export const state = 'mis';",
    'mine.ts': `import { state } from './state.ts';\n${algorithmText('node.state = state;')}`,
  });
  const link = join(scratchFolder(), 'link');
  symlinkSync(real, link, 'junction');
  expect(handInsOf([link], []).map(({ file }) => basename(file))).toEqual(['mine.ts']);
});

test("in a linked folder, the teacher's problem file is no hand-in", () => {
  const real = scratchFiles({ 'problem.ts': '', 'mine.ts': algorithmText() });
  const link = join(scratchFolder(), 'link');
  symlinkSync(real, link, 'junction');
  const handIns = handInsOf([link], [join(real, 'problem.ts')]);
  expect(handIns.map(({ file }) => basename(file))).toEqual(['mine.ts']);
});
