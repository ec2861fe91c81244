import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundleFile } from '../../../server/formats/algorithms/bundle.ts';
import { HostAlgorithms } from '../../../server/state/host-algorithms.ts';
import { algorithmText } from '../../support/algorithm-files.ts';
import { scratchFiles } from '../../support/cli.ts';

const saying = (step: string) => algorithmText(`node.step = '${step}';`);

function watch(text: string) {
  const folder = scratchFiles({ 'code/mine.ts': text });
  const path = join(folder, 'code', 'mine.ts');
  const host = new HostAlgorithms([path]);
  onTestFinished(() => host.close());
  return { folder, path, host, source: () => host.find('mine').source };
}

test('a save that comes while the one before is loaded is not missed', () => {
  const { path, source } = watch(saying('one'));
  // The second version saves the third as it is evaluated, which is the narrowest gap there is.
  globalThis.saveAgain = () => writeFileSync(path, saying('three'));
  onTestFinished(() => void delete globalThis.saveAgain);
  writeFileSync(path, `${saying('two')}globalThis.saveAgain();`);
  expect(source().code).toContain('two');
  expect(source().code).toContain('three');
  expect(source().hash).toBe(bundleFile(path).hash);
});

test('a file that can no longer be looked at is reported, and its last version stays', () => {
  const { folder, host, source } = watch(saying('one'));
  rmSync(join(folder, 'code'), { recursive: true });
  writeFileSync(join(folder, 'code'), 'a file in place of the folder');
  expect(source().code).toContain('one');
  expect(host.warnings).toEqual([expect.stringMatching(/mine\.ts: .*Runs use the last version/)]);
});
